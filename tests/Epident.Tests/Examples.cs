namespace Epident.Tests;

internal static class Examples
{
    /// <summary>Scenario 1 of Saucedo and others, Comparative analysis of practical identifiability methods for an SEIR model.</summary>
    public static Model Seir { get; } = Model.Read(DataFile("models/seir.txt"));

    public static Model Seird { get; } = Model.Read(DataFile("models/seird.txt"));

    public static Observations London { get; } = Observations.Read(DataFile("london-2020.csv"));

    public static Model Robertson { get; } =
        Model.Parse(
            """
            param a = 0.04
            param b = 1e4
            param c = 3e7
            X -> Y : a*X
            Y -> X : b*Y*Z
            Y -> Z : c*Y^2
            X(0) = 1
            Y(0) = 0
            Z(0) = 0
            """
        );

    public static string DataFile(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    /// <summary>A model from statements separated by semicolons.</summary>
    public static Model Inline(string text) => Model.Parse(text.Replace(';', '\n'));
}
