using System.Text;
using Epident.Data;

namespace Epident.Tests.Data;

/// <summary>Reads small files written in the tests, with ¶ for a line end.</summary>
internal static class Fixture
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace('¶', '\n'));

    public static Observations Read(string text, ReadOptions options = null) => Read(Bytes(text), options);

    public static Observations Read(byte[] bytes, ReadOptions options = null)
    {
        using var file = new MemoryStream(bytes);
        return DataFile.Read(file, "test.csv", options ?? new());
    }

    public static string Csv(this Observations data)
    {
        using var text = new StringWriter();
        CsvText.Write(text, data.ToDataFrame());
        return text.ToString().TrimEnd('\n').Replace('\n', '¶');
    }

    public static void Refused(Func<object> action, params string[] words)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(words, word =>
            Assert.True(message.Contains(word, StringComparison.Ordinal), $"'{word}' is not in: {message}")
        );
    }

    public static void Says(this IEnumerable<string> remarks, string words) =>
        Assert.Contains(remarks, remark => remark.Contains(words, StringComparison.Ordinal));
}
