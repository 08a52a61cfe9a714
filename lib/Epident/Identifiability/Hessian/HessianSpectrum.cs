using System.Globalization;
using Epident.Estimation;
using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The eigenvalues of a least-squares Hessian, 2 SᵀS, taken from the sensitivities S without ever forming the product.</summary>
public sealed class HessianSpectrum
{
    // The share of each sensitivity that may be the solver's own error.
    private const double SolverError = 1e-8;

    internal HessianSpectrum(string[] names, double[][] sensitivities, CancellationToken cancellation)
    {
        var pairs = JacobiSvd.Of(sensitivities, cancellation);
        double[] sizes = [.. sensitivities.Select(column => Math.Sqrt(SmallMatrix.Dot(column, column)))];
        IReadOnlyDictionary<string, double> Named(double[] vector) =>
            new OrderedDictionary<string, double>(
                names.Zip(vector, (name, share) => KeyValuePair.Create(name, share * Math.Sign(vector.MaxBy(Math.Abs))))
            );

        Names = names.AsReadOnly();
        Eigenvalues = [.. pairs.Select(pair => 2 * pair.Square)];
        Eigenvectors = [.. pairs.Select(pair => Named(pair.Vector))];
        Resolved =
        [
            .. pairs.Select(pair =>
                Math.Sqrt(pair.Square)
                > SolverError * pair.Vector.Zip(sizes, (share, size) => Math.Abs(share) * size).Sum()
            ),
        ];
        Eigengap = Eigenvalues
            .Zip(Eigenvalues.Skip(1), (larger, smaller) => larger == smaller ? 0 : Math.Log(larger / smaller))
            .DefaultIfEmpty()
            .Max();
        Warnings = Resolved.Count(resolved => !resolved) is > 0 and var lost
            ?
            [
                $"{lost} of the eigenvalues may be zero, within the solver's error. Do not rely on their size, or on a gap beside them.",
            ]
            : [];
    }

    /// <summary>The unknowns that something observed depends on.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Largest first.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>For each eigenvalue, a unit vector over the unknowns whose largest entry is positive.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Eigenvectors { get; }

    /// <summary>For each eigenvalue, whether it stands clear of the solver's error.</summary>
    public IReadOnlyList<bool> Resolved { get; }

    /// <summary>The largest difference between the natural logarithms of two neighbouring eigenvalues.</summary>
    public double Eigengap { get; }

    /// <summary>What to know before trusting the eigenvalues.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal string Summary =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"The eigenvalues span {Math.Log10(Eigenvalues[0] / Eigenvalues[^1]):F1} orders of magnitude. The eigengap is {Eigengap:F2}, in natural logarithms."
        );

    /// <summary>A row for each eigenvalue, with its eigenvector.</summary>
    public DataFrame ToDataFrame() =>
        new([
            Columns.Of(Columns.Beside(Names, "eigenvalue"), Eigenvalues),
            Columns.Of(Columns.Beside(Names, "resolved"), Resolved),
            .. Names.Select(name => Columns.Of(name, Eigenvectors.Select(vector => vector[name]))),
        ]);
}
