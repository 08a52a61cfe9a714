using System.Text.RegularExpressions;

namespace Epident.Cluster;

/// <summary>The user's own options for sbatch. They reach it as arguments, and never pass through a shell.</summary>
internal sealed partial class SbatchOptions
{
    private readonly List<string> arguments = [];

    public SbatchOptions(IEnumerable<string> options)
    {
        foreach (string option in options)
            Add(option.Trim());
    }

    public IReadOnlyList<string> Arguments => arguments;

    /// <summary>What follows an array's indices to limit how many of its tasks run at once, such as "%20".</summary>
    public string Throttle { get; private set; } = "";

    private void Add(string option)
    {
        if (Form().Match(option) is not { Success: true } form)
            throw new InputException($"'{option}' is no option of sbatch. Write each as in --time=2:00:00.");
        if (SecondOption().IsMatch(option))
            throw new InputException($"'{option}' holds several options for sbatch. Give each by itself.");

        string name = form.Groups["name"].Value;
        string value = form.Groups["value"].Value;
        if (name is "--array" or "-a")
        {
            Throttle = Limit().IsMatch(value)
                ? value
                : throw new InputException(
                    "The parts are the array's indices, so --array can only limit how many run at once, as in --array=%20."
                );
        }
        else if (name is "--wrap" or "--chdir" or "-D")
        {
            throw new InputException(
                $"{name} cannot be passed on to sbatch: the tasks run their own script, in the folder of the parts."
            );
        }
        else if (form.Groups["space"].Success)
        {
            arguments.AddRange(name.StartsWith("--", StringComparison.Ordinal) ? [$"{name}={value}"] : [name, value]);
        }
        else
        {
            arguments.Add(option);
        }
    }

    [GeneratedRegex(@"^(?<name>--[a-z][a-z0-9-]*|-[A-Za-z])(?:=|(?<space>\s+))?(?<value>.*)$", RegexOptions.Singleline)]
    private static partial Regex Form();

    [GeneratedRegex(@"\s(--[a-z]|-[A-Za-z]\s)")]
    private static partial Regex SecondOption();

    [GeneratedRegex("^%[1-9][0-9]*$")]
    private static partial Regex Limit();
}
