using Epident.Models;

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
}
