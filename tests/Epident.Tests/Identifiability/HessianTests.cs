using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public sealed class HessianTests
{
    [Fact]
    public void EigenvaluesKeepTheirDigitsOverThirtyEightOrdersOfMagnitude()
    {
        var spectrum = Model.Read(DataFile("models/structural/4tha.txt")).Fix("A(0)").Hessian(Times.Range(0, 90));

        // From mpmath at 80 digits: a Taylor-series solver, finite differences, and the eigenvalues of 2 SᵀS itself.
        double[] exact =
        [
            2.074418e8,
            20600.17,
            61.98258,
            3.395505,
            0.2316793,
            1.980731e-10,
            4.064782e-14,
            1.176536e-15,
            4.223094e-17,
            1.770213e-20,
            5.412396e-31,
        ];
        Assert.Equal(exact.Length, spectrum.Eigenvalues.Count);
        foreach (var (expected, found) in exact.Zip(spectrum.Eigenvalues))
            Close.Relative(expected, found, 1e-3);
        Assert.Equal(Math.Log(exact[9] / exact[10]), spectrum.Eigengap, 1e-3);
    }

    [Fact]
    public void AProductHasOneStiffDirectionAndOneThatIsLost()
    {
        var spectrum = Inline("param a = 2; param b = 5; X' = a*b; X(0) = 0; observe X")
            .Hessian([1, 2], relative: true);

        Close.Relative(2 * 2 * (100 + 400), spectrum.Eigenvalues[0]);
        Close.Relative(Math.Sqrt(0.5), spectrum.Eigenvectors[0]["b"]);
        Close.Relative(-spectrum.Eigenvectors[1]["a"], spectrum.Eigenvectors[1]["b"]);
        Assert.Equal([true, false], spectrum.Resolved);
        spectrum.Warnings.Says("may be zero");
    }
}
