using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>The highest point of one lane's series on an even grid, refined by the quartic through the five rows about it.</summary>
internal readonly unsafe struct Peak(double* series, int stride, int rows)
{
    /// <summary>Fills in the peak's height or its time, and then the derivatives of that.</summary>
    public void Read(bool time, double horizon, Span<double> answer)
    {
        int top = 0;
        for (int row = 1; row < rows; row++)
            top = series[(long)row * stride] > series[(long)top * stride] ? row : top;

        int centre = Math.Clamp(top, 2, rows - 3);
        double offset = top - centre,
            low = Math.Max(top - 1, 0) - centre,
            high = Math.Min(top + 1, rows - 1) - centre;
        for (int iteration = 0; iteration < 8 && Quartic(0, centre, offset) is { Bend: < 0 } here; iteration++)
            offset = Math.Clamp(offset - (here.Slope / here.Bend), low, high);

        // A series that is highest at either end of the grid has a peak that does not move.
        double bend = Quartic(0, centre, offset).Bend,
            spacing = horizon / (rows - 1);
        bool moves = bend < 0 && offset > low && offset < high;
        for (int column = 0; column < answer.Length; column++)
        {
            var (value, slope, _) = Quartic(column, centre, offset);
            answer[column] =
                !time ? value
                : column == 0 ? (centre + offset) * spacing
                : moves ? -slope / bend * spacing
                : 0;
        }
    }

    private (double Value, double Slope, double Bend) Quartic(int column, int centre, double x)
    {
        double* y = series + (column * Lanes.Count) + ((long)centre * stride);
        double nearOdd = y[stride] - y[-stride],
            farOdd = y[2 * stride] - y[-2 * stride];
        double nearEven = y[stride] + y[-stride] - (2 * y[0]),
            farEven = y[2 * stride] + y[-2 * stride] - (2 * y[0]);
        double a = ((8 * nearOdd) - farOdd) / 12,
            b = ((16 * nearEven) - farEven) / 24,
            c = (farOdd - (2 * nearOdd)) / 12,
            d = (farEven - (4 * nearEven)) / 24;
        return (
            y[0] + (x * (a + (x * (b + (x * (c + (x * d))))))),
            a + (x * ((2 * b) + (x * ((3 * c) + (4 * d * x))))),
            (2 * b) + (x * ((6 * c) + (12 * d * x)))
        );
    }
}
