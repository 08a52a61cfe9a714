namespace Epident.Tests;

/// <summary>Made-up models and data, each of a kind that invites a confident wrong answer.</summary>
internal static class Case
{
    public static Model Model(string name) => Epident.Model.Read(File(name, "model.txt"));

    public static Observations Data(string name, ReadOptions options = null) =>
        Observations.Read(File(name, "data.csv"), options ?? new());

    public static string File(string name, string file) =>
        Path.Combine(AppContext.BaseDirectory, "Cases", "Models", name, file);
}
