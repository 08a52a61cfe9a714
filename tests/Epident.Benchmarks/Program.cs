using Epident.Benchmarks;

if (args is [Scaling.Flag, var oneCase])
{
    Scaling.One(oneCase);
    return 0;
}

// Each job prints its figures and says whether it met its target.
var jobs = new OrderedDictionary<string, Func<bool>>
{
    ["published"] = PublishedProblems.BesideC,
    ["published-profiles"] = PublishedProblems.Profiles,
    ["published-large"] = PublishedProblems.LargeOnes,
    ["study"] = FirstPaper.WholeStudy,
    ["yardstick"] = FirstPaper.BesideYardstick,
    ["seir"] = CvodesRaces.Seir,
    ["ages"] = CvodesRaces.Ages,
    ["contacts"] = CvodesRaces.Contacts,
    ["single"] = CvodesRaces.SingleFit,
    ["stiff"] = CvodesRaces.Stiff,
    ["profiles"] = ScriptRaces.Profiles,
    ["bootstrap"] = ScriptRaces.Bootstrap,
    ["chance"] = ChanceRaces.All,
    ["scaling"] = Scaling.All,
    ["parts"] = PartsAndMerges.Coverage,
    ["structural"] = StructuralAnalyses.All,
};

if (args.Except(jobs.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Choose from: {string.Join(", ", jobs.Keys)}.");
    return 2;
}

Console.WriteLine(Timing.Machine);
bool allMet = true;
foreach (string name in args.Length > 0 ? args : [.. jobs.Keys])
{
    Console.WriteLine($"\n{name}");
    try
    {
        allMet &= jobs[name]();
    }
    catch (PeerException error)
    {
        Console.WriteLine($"  Not measured: {error.Message}");
        allMet = false;
    }
}

return allMet ? 0 : 1;
