using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// Reads a model's expressions from a row of a solution. For each part, a row holds the shown states and the increases, and then
/// their derivatives by each of the part's varied inputs. The forcings and the time come last. Kernels over rows take the frame
/// and then the row.
/// </summary>
internal sealed class RowLayout
{
    public const int Buffer = 1;

    private readonly OdeSystem system;
    private readonly int firstForcing;

    public RowLayout(OdeSystem system)
    {
        this.system = system;
        List<int> offsets = [];
        foreach (var part in system.Parts)
        {
            offsets.Add(firstForcing);
            firstForcing += BlockSize(part) * part.Blocks;
        }

        Offsets = offsets;
        Size = firstForcing + system.ReadForcings.Count + 1;
    }

    public ExpressionGraph Graph { get; } = new();

    /// <summary>Where each part begins.</summary>
    public IReadOnlyList<int> Offsets { get; }

    public int Size { get; }

    private Columns Places => field ??= Lay();

    public static int BlockSize(OdePart part) => part.Variables.Shown.Count + part.Variables.Increases.Count;

    /// <summary>New rows, with what depends on time alone filled in.</summary>
    public unsafe double* NewRows(double[] times, Arena arena)
    {
        double* rows = arena.Vectors((long)times.Length * Size);
        foreach (var (row, time) in times.Index())
        {
            double* own = rows + ((long)row * Size * Lanes.Count);
            for (int forcing = 0; forcing < system.ReadForcings.Count; forcing++)
                Lanes.Fill(own, firstForcing + forcing, system.ReadForcings[forcing].At(time));
            Lanes.Fill(own, Size - 1, time);
        }

        return rows;
    }

    public Expr[] Read(IReadOnlyList<Expr> outputs) => Graph.Substitute(outputs, node => node.Op switch
            {
                Op.Symbol when system.PlaceOfInput.TryGetValue(node.Name, out int input) => Input(input),
                Op.Symbol => Places.Named.GetValueOrDefault(node.Name),
                Op.Increase => Places.Increases.GetValueOrDefault(node),
                _ => null,
            });

    /// <summary>The derivatives, by each varied input, of an expression that came from <see cref="Read"/>.</summary>
    public Expr[] Gradient(Expr value)
    {
        var slopes = SparseGradient(value);
        return [.. system.Varied.Select((_, varied) => slopes.GetValueOrDefault(varied, Graph.Zero))];
    }

    /// <summary>Those of the derivatives that are not zero by structure.</summary>
    public IReadOnlyDictionary<int, Expr> SparseGradient(Expr value) =>
        Derivatives.Sparse([value], Places.Slopes.GetValueOrDefault)[0];

    private Expr Input(int place) => Graph.Slot(Frame.Buffer, Frame.FirstInput + place);

    private Columns Lay()
    {
        var columns = new Columns([], [], []);
        foreach (var (part, offset) in system.Parts.Zip(Offsets))
        {
            int next = offset;
            Expr NextColumn()
            {
                var value = Graph.Slot(Buffer, next);
                columns.Slopes[value] = part
                    .VariedPlaces.Index()
                    .ToDictionary(
                        varied => varied.Item,
                        varied => Graph.Slot(Buffer, next + ((varied.Index + 1) * BlockSize(part)))
                    );
                next++;
                return value;
            }

            foreach (int state in part.Variables.Shown)
                columns.Named[part.Variables.States[state].Name] = NextColumn();
            foreach (var increase in part.Variables.Increases)
                columns.Increases[increase] = NextColumn();
        }

        foreach (var (index, forcing) in system.ReadForcings.Index())
            columns.Named[forcing.Name] = Graph.Slot(Buffer, firstForcing + index);
        columns.Named[Names.Time] = Graph.Slot(Buffer, Size - 1);
        foreach (var (varied, input) in system.Varied.Index())
            columns.Slopes[Input(input)] = new() { [varied] = Graph.One };
        return columns;
    }

    private sealed record Columns(
        Dictionary<string, Expr> Named,
        Dictionary<Expr, Expr> Increases,
        Dictionary<Expr, Dictionary<int, Expr>> Slopes
    );
}
