namespace Epident.Models;

/// <summary>Writes a <c>curve</c> as an unknown for each knot, and an expression in those and in time.</summary>
internal static class Curves
{
    /// <summary>The unknown at a knot: <c>beta[30]</c>, or <c>beta[north,30]</c>.</summary>
    public static string KnotName(string curve, double time) =>
        Names.Member(Names.Stem(curve), Names.Labels(curve).Append(ExpressionText.Number(time)));

    /// <param name="readings">The curve's line, read once for each knot with that knot's value.</param>
    /// <param name="graph">The graph of the model.</param>
    public static IEnumerable<Statement> Declarations(List<Statement> readings, ExpressionGraph graph)
    {
        var curve = readings[0];
        List<Token> names = [.. curve.Knots.Select(time => curve.Name with { Text = KnotName(curve.Name.Text, time) })];
        foreach (var (reading, name) in readings.Zip(names))
            yield return reading with
            {
                Kind = StatementKind.Param,
                Name = name,
            };

        var value = Through([.. curve.Knots], [.. names.Select(name => graph.Symbol(name.Text))], curve.Shape);
        var formula = new Formula(
            value,
            curve.Name,
            curve.Name.End,
            [.. names, curve.Name with { Text = Names.Time }],
            []
        );
        yield return curve with
        {
            Value = formula,
            Lower = null,
            Upper = null,
        };
    }

    private static Expr Through(double[] times, Expr[] values, Shape shape)
    {
        var graph = values[0].Graph;
        var time = graph.Symbol(Names.Time);
        Expr[] slopes = shape == Shape.Smooth ? Slopes(times, values) : [];
        Expr Between(int knot)
        {
            double width = times[knot + 1] - times[knot];
            var share = (time - times[knot]) / graph.Constant(width);
            var rise = values[knot + 1] - values[knot];
            if (shape != Shape.Smooth)
                return shape == Shape.Step ? values[knot] : values[knot] + (share * rise);

            // The cubic with these values and slopes at both ends.
            var rest = graph.One - share;
            var bulge = (rest * ((width * slopes[knot]) - rise)) - (share * ((width * slopes[knot + 1]) - rise));
            return values[knot] + (share * (rise + (rest * bulge)));
        }

        // Piece 0 lies before the first knot. Halving keeps the tree shallow, and so each knot's derivative short.
        Expr[] pieces = [values[0], .. Enumerable.Range(0, times.Length - 1).Select(Between), values[^1]];
        Expr Choose(int first, int last)
        {
            if (first == last)
                return pieces[first];
            int middle = (first + last) / 2;
            return (graph.Constant(times[middle]) - time).IfPositive(Choose(first, middle), Choose(middle + 1, last));
        }

        return Choose(shape == Shape.Step ? 1 : 0, pieces.Length - 1);
    }

    /// <summary>
    /// The slope at each knot: the weighted harmonic mean of the two sides' (Fritsch and Butland, 1984), which keeps the curve
    /// between its neighbouring knots. That mean has a corner where a side turns level, on which searches would stick, so it is
    /// multiplied by 4ab/(a + b)², which is 1 for equal sides.
    /// </summary>
    private static Expr[] Slopes(double[] times, Expr[] values)
    {
        var graph = values[0].Graph;
        Expr At(int knot)
        {
            double before = times[knot] - times[knot - 1];
            double after = times[knot + 1] - times[knot];
            var a = (values[knot] - values[knot - 1]) / graph.Constant(before);
            var b = (values[knot + 1] - values[knot]) / graph.Constant(after);
            var harmonic = 3 * (before + after) * a * b / ((((2 * after) + before) * b) + ((after + (2 * before)) * a));
            var likeness = 4 * (a / (a + b)) * (b / (a + b));
            return (a * b).IfPositive(harmonic * likeness, graph.Zero);
        }

        return [graph.Zero, .. Enumerable.Range(1, times.Length - 2).Select(At), graph.Zero];
    }
}
