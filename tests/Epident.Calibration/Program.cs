using Epident.Calibration;

// Prints the tables of docs/calibration.md. The exit code is 1 if any of them misses its target.
var parts = new OrderedDictionary<string, Func<int, bool>>
{
    ["coverage"] = Tables.PrintCoverage,
    ["samplers"] = Tables.PrintRanks,
    ["audit"] = Tables.PrintAudit,
};

int size = 2000;
List<string> chosen = [.. args.Where(parts.ContainsKey)];
List<string> rest = [.. args.Except(chosen)];
if (rest.Count > 1 || (rest is [var given] && !(int.TryParse(given, out size) && size >= 100)))
{
    Console.Error.WriteLine(
        $"Give any of {string.Join(", ", parts.Keys)}, and the number of outbreaks: at least 100, or nothing for 2000."
    );
    return 2;
}

bool passed = true;
foreach (var (_, print) in parts.Where(part => chosen.Count == 0 || chosen.Contains(part.Key)))
{
    passed &= print(size);
    Console.WriteLine();
}

return passed ? 0 : 1;
