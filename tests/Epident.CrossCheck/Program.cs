using System.ComponentModel;
using Epident;
using Epident.CrossCheck;

// Compares the structural analysis with Singular on random models: [MODELS OF EACH KIND] [SEED] [KIND…]
const int SecondsForEach = 10;

int count = 25;
int seed = 1;
List<Kind> kinds = [];
bool isUsable =
    (args.Length < 1 || int.TryParse(args[0], out count)) && (args.Length < 2 || int.TryParse(args[1], out seed));
foreach (string name in args.Skip(2))
{
    isUsable &= Enum.TryParse(name, ignoreCase: true, out Kind kind);
    kinds.Add(kind);
}

if (!isUsable || count < 1)
{
    Console.Error.WriteLine(
        $"Give the number of models of each kind, a seed, and any of: {string.Join(", ", Enum.GetNames<Kind>())}."
    );
    return 2;
}

Console.WriteLine(
    "| Kind | Models | Exact here | Fully decided here | Ranks compared | Solutions compared | Disagree |"
);
Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
int disagreeing = 0;
foreach (var kind in kinds.Count > 0 ? [.. kinds] : Enum.GetValues<Kind>())
{
    List<Comparison> all;
    try
    {
        all = [.. Enumerable.Range(0, count).Select(number => Compare(kind, number))];
    }
    catch (Win32Exception)
    {
        Console.Error.WriteLine("Singular could not be started. On Debian or Ubuntu, install the package singular.");
        return 2;
    }

    var wrong = all.FindAll(one => one.Disagreements().Any());
    foreach (var one in wrong)
        Console.Error.WriteLine($"{one.Model.Text}\n# {string.Join("; ", one.Disagreements())}\n");
    disagreeing += wrong.Count;
    Console.WriteLine(
        $"| {kind} | {count} | {all.Count(one => one.IsExact)} | {all.Count(one => one.IsDecided)} "
            + $"| {all.Count(one => one.ComparesRank)} | {all.Count(one => one.ComparesSolutions)} | {wrong.Count} |"
    );
}

return disagreeing == 0 ? 0 : 1;

Comparison Compare(Kind kind, int number)
{
    var random = new Random(unchecked((seed * 1_000_003) + ((int)kind * 10_007) + number));
    var model = new RandomModel(kind, random);
    var ours = Model.Parse(model.Text).Structural(SecondsForEach, combinations: false, seed: seed);
    return new(model, ours, Singular.Judge(model, random, TimeSpan.FromSeconds(SecondsForEach)));
}
