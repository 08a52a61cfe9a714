using System.Collections;
using System.Globalization;
using System.Reflection;
using Microsoft.Data.Analysis;

namespace Epident.Tests.Storage;

/// <summary>Every public property of a result, to the last digit. One that is added later is compared without being listed.</summary>
internal static class Transcript
{
    public static void AssertSame(object expected, object actual) =>
        Assert.Equal(string.Join('\n', Lines("", expected)), string.Join('\n', Lines("", actual)));

    private static IEnumerable<string> Lines(string path, object value) =>
        value switch
        {
            null or IConvertible or Model or Loss or Chance =>
            [
                string.Create(CultureInfo.InvariantCulture, $"{path} = {value}"),
            ],
            StudyCase one => Lines(path, one.ToString()).Concat(Lines(path, one.Model)),
            StudyResult study => Lines(path, study.Columns).Concat(Properties(path, study)),
            DataFrame frame => Lines(path, frame.Columns),
            DataFrameColumn column => Items($"{path}.{column.Name}", column),
            IEnumerable items => Items(path, items),
            _ => Properties(path, value).Concat(Table(path, value)),
        };

    private static IEnumerable<string> Items(string path, IEnumerable items) =>
        items.Cast<object>().SelectMany((item, position) => Lines($"{path}[{position}]", item));

    private static IEnumerable<string> Properties(string path, object value) =>
        value
            .GetType()
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.GetIndexParameters().Length == 0 && property.DeclaringType != typeof(DataFrame))
            .SelectMany(property => Lines($"{path}.{property.Name}", property.GetValue(value)));

    private static IEnumerable<string> Table(string path, object value) =>
        Lines($"{path}.Table", value.GetType().GetMethod("ToDataFrame", [])?.Invoke(value, null));
}
