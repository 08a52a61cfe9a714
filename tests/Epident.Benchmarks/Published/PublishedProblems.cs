using Epident.Estimation;
using Epident.Solvers;
using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>Problems of the PEtab benchmark collection, fitted from their bounds alone.</summary>
internal static class PublishedProblems
{
    private const int Starts = 32;
    private const int Seeds = 5;
    private const double WarmUpSeconds = 5;

    // The peer begins no further start after this long on one problem, or the job would take hours.
    private const double PeerSeconds = 300;

    // Half the 95% point of chi-squared: a fit this near the best is as good by any test.
    private const double Near = 1.92;

    // The relative change in the loss at which fides, pyPESTO's trust region, stops by default.
    private const double PeerTolerance = 1e-8;

    // The lowest negative log-likelihoods that the collection and its users report.
    private static readonly (string Name, double Best)[] Raced =
    [
        ("Bertozzi_PNAS2020", 158.8643),
        ("Rahman_MBS2016", 21.1535),
        ("Oliveira_NatCommun2021", 7904.9343),
        ("Okuonghae_ChaosSolitonsFractals2020", 373.5477),
        ("Boehm_JProteomeRes2014", 138.222),
        ("Bruno_JExpBot2016", -46.6882),
        ("Perelson_Science1996", 222.2808),
        ("Sneyd_PNAS2002", -319.7923),
        ("Fiedler_BMCSystBiol2016", -58.584),
    ];

    private static readonly (string Name, double Best)[] Large =
    [
        ("Giordano_Nature2020", -3488.3415),
        ("Brannmark_JBC2010", 141.8249),
        ("Raia_CancerResearch2011", 345.3098),
        ("Bachmann_MSB2011", -418.4057),
    ];

    /// <summary>The expected time to the optimum: all the time that the starts took, over the number that reached it.</summary>
    public static bool BesideC()
    {
        List<double> ratios = [.. Chosen(Raced).Select(problem => Race(problem.Name, problem.Best))];
        double mean = Math.Exp(ratios.Average(Math.Log));
        Console.WriteLine($"  Geometric mean {mean:F1}× (target 10×); least {ratios.Min():F1}× (target 3×)");
        return mean >= 10 && ratios.Min() >= 3;
    }

    public static bool Profiles()
    {
        bool allMet = true;
        foreach (var (name, _) in Chosen(Raced.Where(problem => problem.Name[..5] is "Boehm" or "Bruno")))
        {
            var problem = Read(name);
            var fit = problem.Model.Fit(problem.Data);
            double seconds = Seconds(() => fit.Profile());
            Console.WriteLine($"  {name}: all profiles in {seconds:F1} s (target 20 s)");
            allMet &= seconds < 20;
        }

        return allMet;
    }

    /// <summary>These have no target: it reports how far a minute on all cores gets.</summary>
    public static bool LargeOnes()
    {
        foreach (var (name, best) in Chosen(Large))
        {
            var problem = Read(name);
            FitResult? fit = null;
            double seconds = Seconds(() => fit = problem.Model.WithoutValues().FitWithin(60, problem.Data));
            Console.WriteLine(
                $"  {name}, {problem.Model.Unknowns.Count} unknowns: {-fit!.LogLikelihood - best:F2} above the best known after {seconds:F0} s"
                    + $"{(fit.WasStopped ? ", stopped" : "")}; {PeakMegabytes:F0} MB so far"
            );
        }

        return true;
    }

    private static IEnumerable<(string Name, double Best)> Chosen(IEnumerable<(string Name, double Best)> problems)
    {
        string[]? wanted = Environment.GetEnvironmentVariable("EPIDENT_PROBLEMS")?.Split(',');
        return problems.Where(problem => wanted?.Any(problem.Name.StartsWith) ?? true);
    }

    private static PetabProblem Read(string name)
    {
        string collection = Environment.GetEnvironmentVariable("EPIDENT_PETAB")
            ?? throw new PeerException(
                "EPIDENT_PETAB must name the folder of the PEtab benchmark collection's problems."
            );
        return PetabProblem.Read(Directory.GetFiles(Path.Combine(collection, name), "*.yaml")[0]);
    }

    private static double Race(string name, double best)
    {
        var published = Read(name);
        var model = published.Model.WithoutValues();
        var problem = new FitProblem(model, published.Data, Loss.Likelihood, Curvature.ForSearch);
        using var peer = new Peer();
        using var arena = new Arena();
        var solver = new CvodesSolver(problem.Objective, peer, arena);
        var own = new Evaluator(problem.Objective, arena);
        own.SetData(problem.Series);
        var theirs = new Evaluator(own, solver, arena);
        double[] nominal = [.. problem.Objective.Unknowns.Select(unknown => published.Model[unknown.Name])];
        RequireSameSums(name, SumsAt(own, nominal), SumsAt(theirs, nominal));

        // Neither side is timed while it compiles.
        model.FitWithin(WarmUpSeconds, published.Data, Starts, seed: Seeds + 1, control: OneThread);
        double ourSeconds = 0;
        int ourHits = 0;
        int theirHits = 0;
        int theirStarts = 0;
        for (int seed = 1; seed <= Seeds; seed++)
        {
            FitResult? fit = null;
            ourSeconds += Seconds(() => fit = model.Fit(published.Data, Starts, seed, control: OneThread));
            ourHits += fit!.Searches.Count(end => end.Loss <= best + Near);
            for (int start = 0; start < Starts && solver.Seconds < PeerSeconds; start++)
            {
                theirStarts++;
                double loss = Search(theirs, StartingPoints.At(problem.Objective.Unknowns, seed, start));
                theirHits += problem.WholeLoss(loss) <= best + Near ? 1 : 0;
            }
        }

        // A peer that never arrives is taken to be about to, which understates the ratio.
        double ratio = solver.Seconds / Math.Max(theirHits, 1) / (ourSeconds / ourHits);
        Console.WriteLine(
            $"  Epident {ourHits} of {Seeds * Starts} starts in {ourSeconds:F2} s, peer {theirHits} of {theirStarts} in {solver.Seconds:F1} s: {ratio:F1}×; {PeakMegabytes:F0} MB so far"
        );
        return ratio;
    }

    private static double Search(Evaluator evaluator, double[] start)
    {
        var search = new LevenbergMarquardt(evaluator.Objective, PeerTolerance);
        search.Start(start);
        while (search.Stop is null)
            search.Tell(SumsAt(evaluator, search.Trial), evaluator.Solver.Failures[0]);
        return search.BestLoss;
    }

    private static double[] SumsAt(Evaluator evaluator, double[] point)
    {
        double[] sums = new double[evaluator.Objective.SumCount];
        evaluator.SetPoint(0, point);
        evaluator.Solver.Solve(lanes: 1, CancellationToken.None);
        evaluator.Sum();
        evaluator.Read(0, sums);
        return sums;
    }

    // The gradient is near zero at the published values, so the information stands for the sensitivities.
    private static void RequireSameSums(string name, double[] ours, double[] theirs)
    {
        int size = (int)Math.Round((Math.Sqrt((8.0 * ours.Length) + 1) - 3) / 2);
        var diagonal = Enumerable.Range(0, size).Select(i => 1 + size + (i * (i + 3) / 2));
        double information = Median(
            diagonal.Where(place => ours[place] > 0).Select(place => Math.Abs((theirs[place] / ours[place]) - 1))
        );
        double loss = Math.Abs(ours[0] - theirs[0]);

        // Some published values are far from the optimum, with a loss in the millions, and a solve promises six digits.
        double allowed = Math.Max(0.01, 1e-6 * Math.Abs(ours[0]));
        Peer.RequireAgreement(
            loss < allowed && information < 1e-3,
            $"{name}: at the published values the losses differ by {loss:G2} in {Math.Abs(ours[0]):G3}, and the information by {information:G2} of itself (median)"
        );
    }
}
