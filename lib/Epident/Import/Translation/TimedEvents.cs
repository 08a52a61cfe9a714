using Epident.Models;

namespace Epident.Import;

/// <summary>Turns the events that time alone triggers into instant moves, and refuses the others.</summary>
internal sealed class TimedEvents(Dynamics dynamics, Course course)
{
    private Network Network => dynamics.Network;

    private ExpressionGraph Graph => Network.Graph;

    private Experiment Experiment => course.Experiment;

    public List<Move> Moves()
    {
        List<Move> moves = [];
        List<(Event Event, Expr Time, double Number)> earlier = [];
        foreach (var happening in Network.Events)
        {
            var (time, isStrict) = TimeOf(happening);
            if (Experiment.StartsSteady)
                throw new InputException(
                    $"{happening.Where} is in an experiment with a steady state. Events are not supported there."
                );
            double number = course.Number(time);
            foreach (var other in earlier.Where(other => other.Time == time || other.Number == number))
                RequireIndependent(happening, other.Event);
            earlier.Add((happening, time, number));

            // A trigger that is true from the start never turns true, unless the file says that it was false before.
            bool isMissed = !happening.MayStart && (number < 0 || (number == 0 && !isStrict));
            if (isMissed || double.IsPositiveInfinity(number))
                continue;
            foreach (var (state, change) in Changes(happening, number))
            {
                bool mayBeMissed = double.IsNaN(number) && !happening.MayStart;
                moves.Add(
                    new(
                        number < 0 ? Graph.Zero : time,
                        state,
                        mayBeMissed ? time.IfPositive(change, Graph.Zero) : change
                    )
                );
            }
        }

        return moves;
    }

    /// <summary>The time on the experiment's clock from which the trigger is true, and whether it is still false at that time.</summary>
    private (Expr Time, bool IsStrict) TimeOf(Event happening)
    {
        var trigger = dynamics.Rules.In(happening.Trigger);
        if (Traversal.Names(trigger).FirstOrDefault(id => dynamics.IsState(id) || course.MayStep(id)) is { } state)
            throw new InputException(
                $"{happening.Where} depends on '{state}'. Events triggered by a state are not supported, only those at a time."
            );

        var slope =
            trigger.Op == Op.Select ? Derivatives.Partial(trigger[0], Graph.Symbol(Functions.Time)) : Graph.Zero;
        bool isStrict = slope.Is(1) && trigger[1].Is(1) && trigger[2].IsZero;
        bool isWeak = slope.Is(-1) && trigger[1].IsZero && trigger[2].Is(1);
        if (!isStrict && !isWeak)
            throw new InputException(
                $"{happening.Where} has a trigger that is not supported. It must be time >= … or time > …."
            );
        var atZero = Graph.Replace(trigger[0], id => id == Functions.Time ? Graph.Zero : null);
        return ((isStrict ? -atZero : atZero) - Experiment.Start, isStrict);
    }

    /// <summary>The new values. When a compartment changes size, what is in it keeps its amount.</summary>
    private Dictionary<string, Expr> NewValues(Event happening)
    {
        var values = happening.Assignments.ToDictionary();
        foreach (var (id, size) in happening.Assignments)
        {
            foreach (var species in dynamics.Dissolved(id))
            {
                if (!values.TryAdd(species.Id, Graph.Symbol(species.Id) * Graph.Symbol(id) / size))
                    throw new InputException(
                        $"{happening.Where} sets both the compartment '{id}' and a concentration in it, which is not supported."
                    );
            }
        }

        return values;
    }

    private IEnumerable<(string State, Expr Change)> Changes(Event happening, double time)
    {
        var changes = NewValues(happening)
            .Select(value => (State: value.Key, Change: value.Value - Graph.Symbol(value.Key)));
        int stage = Enumerable
            .Range(1, Experiment.Stages.Count - 1)
            .FirstOrDefault(stage => course.Onset(stage).Is(time));
        if (stage == 0)
            return changes;

        // An event follows the conditions of its time, whereas all the moves of one time start from the same state.
        var moment = course.At(stage, Experiment.Stages[stage].Time);
        var resets = course.Resets(stage);
        return changes.Select(change =>
            (change.State, Graph.Replace(moment.In(change.Change), resets.GetValueOrDefault))
        );
    }

    private void RequireIndependent(Event one, Event other)
    {
        bool Disturbs(Event first, Event second)
        {
            var values = NewValues(second);
            var touched = Traversal.Names(values.Values.Select(dynamics.Rules.In)).Concat(values.Keys);
            return touched.Intersect(NewValues(first).Keys).Any();
        }

        if (Disturbs(one, other) || Disturbs(other, one))
            throw new InputException(
                $"{one.Where} happens together with another, and their order matters. That is not supported: merge the two."
            );
    }
}
