using Microsoft.Data.Analysis;

namespace Epident.Models;

/// <summary>Gives the frames of a model with groups a column for each group, so that they can be filtered and drawn by it.</summary>
internal static class Members
{
    /// <summary>The frame with, after a column of names, the family of each name and its label in each group.</summary>
    public static DataFrame WithGroups(this DataFrame frame, GroupSet? groups, string column)
    {
        if (groups is not { All.Count: > 0 })
            return frame;
        List<string> names = [.. frame[column].Cast<string>()];
        var labels = names.Distinct().ToDictionary(name => name, name => IsPlain(name) ? groups.Of(name) : []);
        if (labels.Values.All(found => found.Count == 0))
            return frame;

        int place = frame.Columns.IndexOf(column);
        void Insert(string heading, Func<string, string?> cell) =>
            frame.Columns.Insert(
                ++place,
                new StringDataFrameColumn(
                    Columns.Beside(frame.Columns.Select(other => other.Name), heading),
                    names.Select(cell)
                )
            );

        Insert("family", name => labels[name].Count > 0 ? Names.Stem(name) : name);
        foreach (var group in groups.All)
        {
            // A matrix has the same group twice.
            List<string> Own(string name) =>
                [.. labels[name].Where(index => index.Group == group).Select(index => index.Label)];
            for (int use = 0; use < labels.Keys.Max(name => Own(name).Count); use++)
                Insert(use == 0 ? group.Name : $"{group.Name} {use + 1}", name => Own(name).ElementAtOrDefault(use));
        }

        return frame;
    }

    /// <summary>A row for each time and series, with some columns of values.</summary>
    public static DataFrame LongFrame(
        GroupSet? groups,
        IReadOnlyList<double> times,
        IReadOnlyList<string> names,
        params IEnumerable<(string Heading, Func<string, IEnumerable<double>> Values)> columns
    ) =>
        new DataFrame([
            Columns.Of("t", names.SelectMany(_ => times)),
            Columns.Of("name", names.SelectMany(name => times.Select(_ => name))),
            .. columns.Select(column => Columns.Of(column.Heading, names.SelectMany(column.Values))),
        ]).WithGroups(groups, "name");

    // An expression, such as rho[child]/rho[old], belongs to no one member.
    private static bool IsPlain(string name) =>
        Names.IsMember(name)
        && Names.Stem(Names.StateOf(name) ?? name).All(letter => char.IsLetterOrDigit(letter) || letter == '_');
}
