using Epident.Data;
using Epident.Estimation;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Reads data with a model's groups and inputs in mind.</summary>
public static class ModelData
{
    /// <summary>As <see cref="Observations.Read"/>, but a column headed by one of the model's groups says which member each row is for.</summary>
    public static Observations ReadData(this Model model, string path) => model.ReadData(path, new ReadOptions());

    /// <inheritdoc cref="ReadData(Model, string)"/>
    public static Observations ReadData(this Model model, string path, ReadOptions options) =>
        Observations.Read(path, Expecting(model, options));

    /// <summary>A frame, read as a file with the same columns would be.</summary>
    public static Observations ReadData(this Model model, DataFrame frame) => model.ReadData(frame, new ReadOptions());

    /// <inheritdoc cref="ReadData(Model, DataFrame)"/>
    public static Observations ReadData(this Model model, DataFrame frame, ReadOptions options) =>
        Observations.From(frame, Expecting(model, options));

    /// <summary>
    /// The same model with its inputs' values written into its text, from the series of their names. A fit does this by itself.
    /// Values that go on beyond the data are kept by a fit, for its forecasts.
    /// </summary>
    public static Model WithInputs(this Model model, Observations inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        if (model.Inputs.Count == 0)
            throw new InputException("The model has no input. Declare one with a line such as: input mobility");
        var found = new InputColumns(model, inputs);
        if (!found.Names.Any())
            throw found.Missing(model.Inputs[0]);
        return found.Bind(inputs.InputTimes(model.HasIncrease), null);
    }

    /// <summary>Refuses a series for a member that the model's groups lack, which would otherwise be passed over.</summary>
    internal static void RequireKnownLabels(Model model, Observations data)
    {
        var groups = model.Definition.Groups;
        var families = model.Observables.Concat(model.Inputs).Where(Names.IsMember).Select(Names.Stem).ToHashSet();
        InputException Refusal(string series, string label, IEnumerable<Group> candidates) =>
            new(
                $"{data.Source}: '{series}' has the label '{label}', which is not in the model's group {Words.List(candidates.Select(group => group.ToString()), "or")}. Add it to the group, or leave that series out."
            );
        static bool Has(Group group, string label) =>
            group.Contains(label) || group.Labels.Any(other => Labels.Key(other) == Labels.Key(label));

        foreach (string name in data.Names.Where(name => Names.IsMember(name) && families.Contains(Names.Stem(name))))
        {
            foreach (var (index, label) in Names.Labels(name).Index())
            {
                var candidates = groups.At(Names.Stem(name), index);
                if (!candidates.Any(group => Has(group, label)))
                    throw Refusal(name, label, candidates);
            }
        }

        var bare = data
            .LabelNames.Where(name => !Names.IsMember(name))
            .Except(model.Observables)
            .Except(model.Inputs)
            .ToList();
        foreach (var group in groups.All.Where(group => families.Count > 0 && bare.Exists(label => Has(group, label))))
        {
            if (bare.Find(label => !groups.All.Any(any => Has(any, label))) is { } stranger)
                throw Refusal(stranger, stranger, [group]);
        }
    }

    private static ReadOptions Expecting(Model model, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var groups = model.Definition.Groups;
        var levels = InputColumns.Levels(model.Definition);
        ExpectedSeries Expected(string name) =>
            new(
                Names.Stem(name),
                groups.Of(name).ConvertAll(index => new ExpectedGroup(index.Group.Name, index.Group.Labels)),
                levels.Contains(name)
            );
        return options with
        {
            Expected = [.. model.Observables.Concat(model.Inputs).DistinctBy(Names.Stem).Select(Expected)],
        };
    }
}
