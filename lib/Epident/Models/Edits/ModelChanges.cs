using System.Globalization;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Changes a model without editing its text by hand. Each returns a new model, whose text shows the change.</summary>
public static class ModelChanges
{
    /// <summary>The same model with several new values.</summary>
    /// <example><c>seir.With(("beta", 0.45), ("gamma", 0.1))</c></example>
    public static Model With(
        this Model model,
        (string Name, double Value) first,
        params IEnumerable<(string Name, double Value)> others
    )
    {
        var values = others.Prepend(first).Select(one => KeyValuePair.Create(one.Name, one.Value)).ToList();

        // A fit's estimates may hold derived quantities, which are passed over. One that was typed is a slip.
        var derived = values.FindAll(value => model.Derived.Contains(value.Key));
        return model.With(derived.Count > 0 ? derived : values);
    }

    /// <summary>The same model with a value for each member of a name, in the order of its group.</summary>
    /// <example><c>seir.With("N", [2e5, 6e5, 2e5])</c></example>
    public static Model With(this Model model, string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var members = Model.Members(name, model.Definition.Inputs.Union(model.States.Select(Names.InitialValue)));
        List<double> all = [.. values];
        if (all.Count != members.Count && Names.IsMember(members[0]))
            throw new InputException(
                $"'{name}' has {members.Count} members, but here are {all.Count} values. Give one for each: {Words.List(members)}."
            );
        if (all.Count != members.Count)
            throw new InputException($"The model has no '{name}' with members, so it cannot take {all.Count} values.");
        return model.With(InGroupOrder(model, members).Zip(all, KeyValuePair.Create));
    }

    /// <summary>The same model with a matrix of values for a name with two indices. Rows go with the first.</summary>
    public static Model With(this Model model, string name, double[,] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var labels = Model.Members(name, model.Definition.Inputs).Select(Names.Labels).ToList();
        if (labels[0].Length != 2)
            throw new InputException($"The model has no '{name}' with two indices, so it cannot take a matrix.");
        int rows = labels.DistinctBy(pair => pair[0]).Count();
        int columns = labels.DistinctBy(pair => pair[1]).Count();
        if (values.GetLength(0) != rows || values.GetLength(1) != columns)
            throw new InputException(
                $"'{name}' has {rows} rows and {columns} columns, but the matrix has {values.GetLength(0)} and {values.GetLength(1)}."
            );
        return model.With(name, values.Cast<double>());
    }

    /// <summary>The same model with a frame's column as the values of a name's members, in the order of its group.</summary>
    public static Model With(this Model model, string name, DataFrameColumn values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (!values.IsNumericColumn() || values.NullCount > 0)
            throw new InputException(
                $"The column '{values.Name}' must hold a number in every row to give the values of '{name}'."
            );
        return model.With(
            name,
            values.Cast<object>().Select(cell => Convert.ToDouble(cell, CultureInfo.InvariantCulture))
        );
    }

    /// <summary>The same model with other bounds for an unknown. Either may be infinite.</summary>
    public static Model WithBounds(this Model model, string name, double lower, double upper) =>
        Model.Edited(ModelEdits.SetBounds(model, name, new Interval(lower, upper)));

    /// <summary>The same model with these known constants or initial values turned into unknowns: the reverse of <see cref="Model.Fix"/>.</summary>
    public static Model Free(this Model model, params IEnumerable<string> names) =>
        Model.Edited(ModelEdits.Free(model, names));

    /// <summary>The same model with more lines.</summary>
    /// <example><c>sir.Add("derive R0 = beta/gamma")</c></example>
    public static Model Add(this Model model, params IEnumerable<string> lines) =>
        Model.Parse(string.Join('\n', lines.Prepend(model.Text.TrimEnd())));

    // Undeclared members come in the order of their first use, which a sum can upset. A curve's knots keep theirs.
    private static IEnumerable<string> InGroupOrder(Model model, IReadOnlyList<string> members)
    {
        var knots = model
            .Definition.Curves.SelectMany(curve =>
                curve.Knots.Select(time => (Curves.KnotName(curve.Name, time), time))
            )
            .ToDictionary();
        long Rank(string member) =>
            model
                .Scope.Groups.Of(member)
                .Aggregate(0L, (rank, index) => (rank * ModelLimits.Labels) + index.Group.PlaceOf(index.Label)!.Value);
        return members.OrderBy(Rank).ThenBy(knots.GetValueOrDefault);
    }
}
