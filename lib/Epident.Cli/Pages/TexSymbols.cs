namespace Epident.Cli.Pages;

/// <summary>The TeX commands that stand for one thing each.</summary>
internal static class TexSymbols
{
    public static Dictionary<string, string> Operators { get; } =
        Pairs(
            "cdot ⋅ times × div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ le ≤ leq ≤ ge ≥ geq ≥ lt < gt > ne ≠ neq ≠ ll ≪ gg ≫ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝ "
                + "in ∈ notin ∉ subset ⊂ subseteq ⊆ cup ∪ cap ∩ setminus ∖ to → rightarrow → leftarrow ← Rightarrow ⇒ implies ⟹ iff ⟺ Leftrightarrow ⇔ mapsto ↦ "
                + "longrightarrow ⟶ mid ∣ forall ∀ exists ∃ prime ′ colon : int ∫ sum ∑ prod ∏"
        );

    public static Dictionary<string, string> Fences { get; } =
        Pairs(
            "{ { } } | ‖ lbrace { rbrace } langle ⟨ rangle ⟩ lvert | rvert | vert | lVert ‖ rVert ‖ Vert ‖ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉"
        );

    public static Dictionary<string, string> Letters { get; } =
        Pairs("infty ∞ partial ∂ nabla ∇ ell ℓ top ⊤ dots … ldots … cdots ⋯ vdots ⋮ ddots ⋱ % % $ $ & & # # _ _");

    public static Dictionary<string, string> Accents { get; } =
        Pairs("hat ˆ widehat ˆ bar ¯ overline ‾ tilde ˜ widetilde ˜ dot ˙ ddot ¨ vec →");

    public static Dictionary<string, string> Spaces { get; } =
        new(Pairs(", 0.17 : 0.22 ; 0.28 ! 0 quad 1 qquad 2")) { [" "] = "0.3", ["\n"] = "0.3" };

    public static HashSet<string> Functions { get; } =
    [.. "exp log ln sin cos tan det dim arg Pr min max lim sup inf argmin argmax".Split(' ')];

    /// <summary>Those whose scripts go above and below in a displayed formula.</summary>
    public static HashSet<string> WithLimits { get; } =
    [.. @"\sum \prod \min \max \lim \sup \inf \argmin \argmax".Split(' ')];

    /// <summary>Each environment's brackets, and the class that aligns its columns.</summary>
    public static Dictionary<string, (string Open, string Close, string Style)> Environments { get; } =
        new()
        {
            ["aligned"] = ("", "", "aligned"),
            ["align"] = ("", "", "aligned"),
            ["gathered"] = ("", "", "matrix"),
            ["cases"] = ("{", "", "cases"),
            ["matrix"] = ("", "", "matrix"),
            ["pmatrix"] = ("(", ")", "matrix"),
            ["bmatrix"] = ("[", "]", "matrix"),
            ["vmatrix"] = ("|", "|", "matrix"),
        };

    /// <summary>A Latin letter in another alphabet. Browsers take these as characters, not as an attribute.</summary>
    public static string InAlphabet(string command, char letter)
    {
        var (capitals, exceptions, replacements) = command switch
        {
            "mathbb" => (0x1D538, "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
            "mathcal" => (0x1D49C, "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"),
            "mathsf" => (0x1D5A0, "", ""),
            _ => (0x1D400, "", ""),
        };
        return exceptions.Contains(letter)
            ? replacements[exceptions.IndexOf(letter)].ToString()
            : char.ConvertFromUtf32(capitals + (char.IsAsciiLetterUpper(letter) ? letter - 'A' : letter - 'a' + 26));
    }

    private static Dictionary<string, string> Pairs(string words) =>
        words.Split(' ').Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
}
