// MSBuild compiles this file by itself, against .NET Standard 2.0: see ../Directory.Build.targets.
#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>Writes one file with the copyright, the licence and the notices of every package that a project runs on.</summary>
public sealed class GatherNotices : Microsoft.Build.Utilities.Task
{
    private static readonly Regex NoticeName = new(
        @"^(licen[sc]e|notice|third-?party-?notices)\b",
        RegexOptions.IgnoreCase
    );

    // Many packages carry the same long text, which is printed once.
    private readonly List<string> texts = [];
    private readonly StringBuilder entries = new();

    /// <summary>The packages' assemblies, as NuGet resolved them.</summary>
    [Required]
    public ITaskItem[] Assemblies { get; set; } = [];

    /// <summary>The licence and copyright of packages that state none, and of a library that a package embeds.</summary>
    public ITaskItem[] Stated { get; set; } = [];

    /// <summary>The folder with the standard licences, each named by its SPDX identifier.</summary>
    [Required]
    public string Licences { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    public override bool Execute()
    {
        var packages = Assemblies.GroupBy(assembly => assembly.GetMetadata("NuGetPackageId"));
        foreach (var package in packages.OrderBy(package => package.Key, StringComparer.OrdinalIgnoreCase))
        {
            AddPackage(package.Key, package.First());
            foreach (var embedded in Stated.Where(item => item.GetMetadata("EmbeddedIn") == package.Key))
                AddEmbedded(embedded, package.First().ItemSpec);
        }

        if (Log.HasLoggedErrors)
            return false;
        var numbered = texts.Select((text, index) => $"{new string('=', 80)}\nText {index + 1}\n\n{text}\n\n");
        File.WriteAllText(
            Destination,
            "Epident runs on these libraries, and its tool and workshop folders hold copies of them.\n"
                + "Each entry names the texts below that apply to it.\n\n"
                + entries
                + string.Concat(numbered)
        );
        return true;
    }

    // The few notices in Rich Text are plain paragraphs, so dropping the markup leaves them whole.
    private static string Read(string file)
    {
        string text = File.ReadAllText(file);
        if (!text.StartsWith(@"{\rtf", StringComparison.Ordinal))
            return text;
        string body = text.Substring(Math.Max(text.IndexOf(@"\pard", StringComparison.Ordinal), 0));
        return Regex.Replace(body, @"\\\*|\\[a-z]+-?\d* ?|[{}\0]", "");
    }

    private void AddPackage(string name, ITaskItem assembly)
    {
        int inPackage = assembly.GetMetadata("PathInPackage").Length;
        string folder = assembly.ItemSpec.Substring(0, assembly.ItemSpec.Length - inPackage);
        var fields = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Descendants().ToList();
        XElement? Field(string field) => fields.Find(element => element.Name.LocalName == field);

        var stated = Array.Find(Stated, item => item.ItemSpec == name);
        string? licence = stated?.GetMetadata("Licence");
        if (Field("license")?.Attribute("type")?.Value == "expression")
            licence = Field("license")!.Value;
        string holder = stated?.GetMetadata("Copyright")
            ?? Field("copyright")?.Value
            ?? $"By {Field("authors")?.Value}";

        var files = Directory.GetFiles(folder).Where(file => NoticeName.IsMatch(Path.GetFileName(file))).ToList();
        if (
            licence is null
            && !files.Exists(file => Path.GetFileName(file).StartsWith("licen", StringComparison.OrdinalIgnoreCase))
        )
            Log.LogError(
                $"The package {name} states no licence. Look it up, and add it to lib/Directory.Build.targets."
            );
        AddEntry(
            $"{name} {Field("version")?.Value}",
            holder,
            licence,
            files.OrderBy(file => file, StringComparer.Ordinal).Select(Read)
        );
    }

    private void AddEmbedded(ITaskItem library, string assemblyFile)
    {
        var assembly = Assembly.Load(File.ReadAllBytes(assemblyFile));
        string resource = assembly
            .GetManifestResourceNames()
            .Single(name => name.EndsWith("LICENSE.txt", StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(resource));
        AddEntry(
            $"{library.ItemSpec}, inside {library.GetMetadata("EmbeddedIn")}",
            library.GetMetadata("Copyright"),
            library.GetMetadata("Licence"),
            [reader.ReadToEnd()]
        );
    }

    private void AddEntry(string title, string holder, string? licence, IEnumerable<string> notices)
    {
        if (licence is not null)
        {
            string standard = Path.Combine(Licences, $"{licence}.txt");
            if (File.Exists(standard))
                notices = notices.Prepend(File.ReadAllText(standard));
            else
                Log.LogError($"{title} is under the licence {licence}. Add its text as {standard}.");
        }

        string numbers = string.Join(", ", notices.Select(NumberOf));
        entries.Append($"{title}\n  {holder}\n  Licence: {licence ?? "its own"}. Texts: {numbers}\n\n");
    }

    private int NumberOf(string notice)
    {
        string text = notice.Replace("\r\n", "\n").Trim('\n');
        if (!texts.Contains(text))
            texts.Add(text);
        return texts.IndexOf(text) + 1;
    }
}
