namespace Epident.Solvers;

/// <summary>The times of a solution's rows, and the grid on which each part of a system reports to fill them.</summary>
internal sealed class Schedule
{
    public Schedule(IReadOnlyList<double> times, OdeSystem system, double[] inputs)
    {
        Times = Epident.Times.Checked(times);
        Grids =
        [
            .. system.Parts.Select(part => new TimeGrid(times, Times, part.Variables.Increases, name =>
                inputs[system.PlaceOfInput[name]]
            )),
        ];
    }

    public double[] Times { get; }

    public IReadOnlyList<TimeGrid> Grids { get; }
}
