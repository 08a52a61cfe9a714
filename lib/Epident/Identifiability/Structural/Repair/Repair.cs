using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Chooses how to remove a continuum: by scalings if they are all of it, else by combinations, else by fixing.
/// </summary>
internal sealed class Repair(StructuralResult result, Findings findings, Allowance allowance, Job job)
{
    // A plan that is sound can still be too ill-conditioned to simulate, and then the next ones are tried.
    private const int MostPlans = 4;

    private readonly Model model = result.Model;
    private readonly ExactExpressions expressions = findings.Expressions;
    private readonly List<string> notes = [];

    public Reparametrisation Run()
    {
        int[] influential = [.. expressions.Influential().Where(i => i < expressions.UnknownCount)];
        int directions = influential.Length - result.Rank;
        if (directions <= 0)
            return Carry(RepairPlan.Nothing);

        // Finding scalings is linear algebra, and is not left to the clock.
        var scaled = new ScalingRepair(
            model,
            expressions,
            new(TimeSpan.MaxValue, long.MaxValue, job.Cancellation)
        ).Plan();
        if (scaled.Held.Count >= directions)
            return Carry(scaled);
        return ByCombinations() ?? Carry(WithFixing(scaled, influential));
    }

    // A search that runs out must leave time to confirm the fallback.
    private Budget FreshBudget() => allowance.Start(job, allowance.AssuredSeconds);

    private Reparametrisation? ByCombinations()
    {
        if (findings.Analysis is not IExactAnalysis { Algebra: var algebra })
            return null;
        try
        {
            var plans = new CombinationRepair(model, algebra, FreshBudget()).Plans().Take(MostPlans);
            return plans.Select(Carry).FirstOrDefault(repaired => repaired.Confirmed);
        }
        catch (OutOfBudgetException error)
        {
            notes.Add($"The search for combinations ran out of {error.Message}.");
            return null;
        }
    }

    private RepairPlan WithFixing(RepairPlan scaled, int[] influential)
    {
        // A parameter with a value is likelier to be known from elsewhere than an initial value is.
        var preferred = influential
            .OrderBy(i => !scaled.Held.ContainsKey(model.Unknowns[i].Name))
            .ThenBy(i => Names.StateOf(model.Unknowns[i].Name) is not null)
            .ThenBy(i => model.Unknowns[i].Value is null);
        var held = findings.Analysis.Holding(preferred).Select(i => model.Unknowns[i].Name);
        List<string> names = [.. held.Except(scaled.Held.Keys)];
        notes.Add(
            $"No simple combinations were found that remove the whole continuum, so the smallest set of unknowns is fixed instead: "
                + $"{Words.List(names.Select(scaled.NewName))}. Estimates of those that were unidentifiable depend on the values fixed, so take these from other studies."
        );
        return scaled with { Method = RepairMethod.Fixing, Fixed = names };
    }

    private Reparametrisation Carry(RepairPlan plan)
    {
        var influential = expressions.Influential().Select(i => expressions.Variables[i]);
        plan = plan with { Idle = [.. model.Unknowns.Select(unknown => unknown.Name).Except(influential)] };
        var text = new RepairText(result, expressions, plan);
        var repaired = text.Write();
        var again = repaired.Structural(seconds: 0, control: new() { Cancellation = job.Cancellation });
        bool isIdentifiable = again.Rank == result.Rank && again.Rank == repaired.Unknowns.Count;
        double mismatch = Mismatch(repaired, plan);

        List<string> warnings = [.. notes];
        if (text.Dropped.Count > 0)
            warnings.Add($"The data cannot determine {Words.List(text.Dropped)}, so the new model does not derive it.");
        if (!isIdentifiable)
            warnings.Add(
                $"The new model has rank {again.Rank} of {repaired.Unknowns.Count} unknowns, where {result.Rank} was expected."
            );
        if (!(mismatch <= Twin.Agreement))
            warnings.Add(
                "Simulation does not confirm the new model. Give the original values at which it can be solved."
            );
        return new(repaired, plan, mismatch, isIdentifiable, warnings);
    }

    /// <summary>Simulates both models, with made-up values for whatever has none.</summary>
    private double Mismatch(Model repaired, RepairPlan plan)
    {
        double[] values = NumericalRank.WithStandIns(expressions, new Random(0));
        var carried = expressions.Variables.Zip(values).ToDictionary();
        foreach (var one in plan.Replacements)
            carried[one.Name] = expressions.ValueOf(one.Definition, values);

        // The new text's own values are used where it has them, so that their rounding is checked too.
        var other = new ExactExpressions(repaired);
        double[] otherValues =
        [
            .. other.Values().Zip(other.Variables, (own, name) => double.IsNaN(own) ? carried[name] : own),
        ];
        try
        {
            var allowed = FreshBudget();
            var curves = new OutputCurves(expressions, allowed);
            var times = curves.UntilSettled(values);
            return OutputCurves.Mismatch(
                curves.At(values, times),
                new OutputCurves(other, allowed).At(otherValues, times)
            );
        }
        catch (Exception error) when (error is SolveException or OutOfBudgetException)
        {
            return double.PositiveInfinity;
        }
    }
}
