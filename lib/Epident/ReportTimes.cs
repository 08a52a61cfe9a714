using System.Collections.ObjectModel;

namespace Epident;

/// <summary>
/// The times of data that say how long each of their counts covers. They pass for any list of times, so a solve at the
/// data's times takes its <c>increase</c> over the same windows, whichever method asks for it.
/// </summary>
/// <param name="times">The times.</param>
/// <param name="covers">The length of the window that ends at each time.</param>
/// <param name="ownCovers">The same for each series whose blank cells give it other windows.</param>
internal sealed class ReportTimes(
    double[] times,
    double[] covers,
    IReadOnlyList<(string Series, double[] Covers)> ownCovers
) : ReadOnlyCollection<double>(times)
{
    public double[] Covers => covers;

    public IReadOnlyList<(string Series, double[] Covers)> OwnCovers => ownCovers;

    /// <summary>
    /// Other times for the same study: fewer, more or finer. A time keeps its windows if it follows the same time as in
    /// the data, and any other covers the gap before it.
    /// </summary>
    public static IReadOnlyList<double> Like(IReadOnlyList<double> data, IReadOnlyList<double> times)
    {
        if (data is not ReportTimes reports || times.Count == 0)
            return times;
        double[] dataTimes = [.. data];
        int RowInData(int i)
        {
            int row = Array.BinarySearch(dataTimes, times[i]);
            bool followsTheSame = i == 0 || (row > 0 && dataTimes[row - 1] == times[i - 1]);
            return followsTheSame ? row : -1;
        }

        int[] rows = [.. Enumerable.Range(0, times.Count).Select(RowInData)];
        double[] gaps = Rhythm.SinceLast(times);
        double[] Carried(double[] known) => [.. rows.Select((row, i) => row >= 0 ? known[row] : gaps[i])];
        return new ReportTimes(
            [.. times],
            Carried(reports.Covers),
            [.. reports.OwnCovers.Select(own => (own.Series, Carried(own.Covers)))]
        );
    }
}
