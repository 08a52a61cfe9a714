using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>A loss on a grid of two unknowns.</summary>
public sealed class LossSurface
{
    private readonly double[] losses;

    internal LossSurface(
        (string Name, double[] Values, double Own) x,
        (string Name, double[] Values, double Own) y,
        double[] losses,
        Loss loss
    )
    {
        (XName, X, YName, Y) = (x.Name, x.Values.AsReadOnly(), y.Name, y.Values.AsReadOnly());
        (this.losses, Loss, Own) = (losses, loss, (x.Own, y.Own));
    }

    /// <summary>The first unknown.</summary>
    public string XName { get; }

    /// <summary>The second.</summary>
    public string YName { get; }

    /// <summary>The first unknown's values.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The second's.</summary>
    public IReadOnlyList<double> Y { get; }

    /// <summary>Which loss it is.</summary>
    public Loss Loss { get; }

    /// <summary>The model's own values of the two.</summary>
    internal (double X, double Y) Own { get; }

    /// <summary>The loss at these positions in <see cref="X"/> and <see cref="Y"/>, or NaN where the model cannot be solved.</summary>
    public double this[int x, int y] => losses.AsSpan(y * X.Count, X.Count)[x];

    /// <summary>A row for each point of the grid.</summary>
    public DataFrame ToDataFrame() =>
        new(
            Columns.Of(XName, Y.SelectMany(_ => X)),
            Columns.Of(YName, Y.SelectMany(y => X.Select(_ => y))),
            Columns.Of(Columns.Beside([XName, YName], "loss"), losses)
        );
}
