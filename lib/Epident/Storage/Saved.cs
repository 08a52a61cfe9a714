using Epident.Storage;

namespace Epident;

/// <summary>
/// Keeps a long result in a file, from which it plots and predicts as before. The file is JSON with the model, data, options
/// and seed, and every later release opens it. It is written whole or not at all, and replaces only a file of its own sort.
/// </summary>
public static class Saved
{
    /// <summary>Saves a fit.</summary>
    public static void Save(this FitResult result, string path) => ResultFiles.Write(result, path);

    /// <summary>Saves profiles, with their fit.</summary>
    public static void Save(this ProfileResult result, string path) => ResultFiles.Write(result, path);

    /// <summary>Saves a profile band, with its fit.</summary>
    public static void Save(this ProfileBand result, string path) => ResultFiles.Write(result, path);

    /// <summary>Saves a Monte Carlo study.</summary>
    public static void Save(this MonteCarloResult result, string path) => ResultFiles.Write(result, path);

    /// <summary>Saves a bootstrap or a posterior, with its fit.</summary>
    public static void Save(this Ensemble result, string path) => ResultFiles.Write(result, path);

    /// <summary>Saves a study or its coverage. A result other than those of a fit, profile, Monte Carlo, bootstrap or MCMC is kept as its table.</summary>
    public static void Save(this StudyResult result, string path) => ResultFiles.Write(result, path);

    /// <summary>Opens a saved result of any kind, which is enough to show it.</summary>
    /// <exception cref="InputException">The file is missing, damaged, or from a newer release.</exception>
    public static object Load(string path) => ResultFiles.Read(path);

    /// <summary>Opens a saved result, as in <c>Saved.Load&lt;BootstrapResult&gt;("boot.json")</c>.</summary>
    /// <typeparam name="T">The type that was saved. <see cref="StudyResult"/> will do for any study.</typeparam>
    /// <exception cref="InputException">The file is missing, damaged, from a newer release, or of another kind.</exception>
    public static T Load<T>(string path)
        where T : class
    {
        object result = Load(path);
        if (result is StudyResult study and not T)
            result = StudyRecord.As(typeof(T), study) ?? result;
        return result as T
            ?? throw new InputException(
                $"'{path}' holds a {NameOf(result.GetType())}, not a {NameOf(typeof(T))}. Open it with Saved.Load<{NameOf(result.GetType())}>."
            );
    }

    private static string NameOf(Type type) =>
        type.GenericTypeArguments switch
        {
            [{ IsPublic: true } each] when each != typeof(object) => $"{type.Name.Split('`')[0]}<{each.Name}>",
            _ => type.Name.Split('`')[0],
        };
}
