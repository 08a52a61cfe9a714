using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The Fisher information about a model's unknowns at one point. Its errors are a linear approximation, good only while they are small.</summary>
public sealed class FisherInformation
{
    private readonly string[] names,
        designWarnings;
    private readonly double[] values,
        triangle,
        covariance;

    internal FisherInformation(string[] names, double[] values, double[] triangle, string[] designWarnings)
    {
        (this.names, this.values, this.triangle, this.designWarnings) = (names, values, triangle, designWarnings);
        covariance = Covariance.Of(triangle, names.Length);
    }

    /// <summary>The unknowns that something observed depends on.</summary>
    public IReadOnlyList<string> Names => names.AsReadOnly();

    /// <summary>The smallest standard error that an unbiased estimate of each can have. Infinite if the data cannot determine the unknown.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors =>
        new OrderedDictionary<string, double>(names.Select((name, i) => KeyValuePair.Create(name, StandardError(i))));

    /// <summary>Whether some combination of the unknowns changes nothing observed, as far as the solver can tell.</summary>
    public bool IsSingular => Array.Exists(covariance, double.IsInfinity);

    /// <summary>The largest size of a correlation between two unknowns: 1 if the matrix is singular, 0 if there is no pair.</summary>
    public double StrongestCorrelation
    {
        get
        {
            double strongest = 0;
            for (int i = 0; i < names.Length; i++)
            {
                for (int j = 0; j < i; j++)
                    strongest = Math.Max(strongest, Math.Abs(Correlation(i, j)));
            }

            return IsSingular ? 1 : strongest;
        }
    }

    /// <summary>What to know before trusting the errors.</summary>
    public IReadOnlyList<string> Warnings =>
        IsSingular
            ?
            [
                .. designWarnings,
                $"The matrix is singular: these data cannot determine {string.Join(", ", names.Where((_, i) => double.IsInfinity(StandardError(i))))}.",
            ]
            : [.. designWarnings];

    /// <summary>An entry of the information matrix.</summary>
    public double this[string first, string second]
    {
        get
        {
            int i = Math.Max(Find(first), Find(second)),
                j = Math.Min(Find(first), Find(second));
            return triangle[(i * (i + 1) / 2) + j];
        }
    }

    /// <summary>The correlation between two estimates, or NaN if the data cannot determine one of them.</summary>
    public double Correlation(string first, string second) => Correlation(Find(first), Find(second));

    /// <summary>A row for each unknown: its value, its standard error, and its correlation with each of the others.</summary>
    public DataFrame ToDataFrame() =>
        new([
            Columns.Of("name", names),
            Columns.Of("value", values),
            Columns.Of("standard error", StandardErrors.Values),
            Columns.Of("as % of value", values.Select((value, i) => 100 * StandardError(i) / Math.Abs(value))),
            .. names.Select(other =>
                Columns.Of($"correlation with {other}", names.Select(name => Correlation(name, other)))
            ),
        ]);

    private double StandardError(int i) => Math.Sqrt(covariance[(i * names.Length) + i]);

    private double Correlation(int i, int j) =>
        Math.Clamp(covariance[(i * names.Length) + j] / (StandardError(i) * StandardError(j)), -1, 1);

    private int Find(string name) =>
        Array.IndexOf(names, name) is >= 0 and var index
            ? index
            : throw new InputException($"The information matrix has no unknown '{name}'. {Spelling.Hint(name, names)}");
}
