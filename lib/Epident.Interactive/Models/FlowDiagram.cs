using System.Text.RegularExpressions;
using Epident.Display;
using static System.FormattableString;

namespace Epident.Models;

/// <summary>Draws a model's compartments and flows as SVG.</summary>
internal sealed partial class FlowDiagram(IReadOnlyDictionary<string, string> colours)
{
    private const int MostStates = 40,
        MostFlows = 120,
        LongestLabel = 26;
    private const double HalfHeight = 19,
        StubLength = 26,
        TextHeight = 18,
        LetterWidth = 7.5,
        ArrowLength = 8;
    private const string BoxColour = "#3d8fc4";

    /// <param name="model">The model to draw.</param>
    /// <param name="colours">A CSS colour for any state or parameter, by name.</param>
    /// <param name="legend">What the colours mean.</param>
    public static View Of(
        Model model,
        IReadOnlyDictionary<string, string>? colours = null,
        IEnumerable<(string Label, string Colour)>? legend = null
    )
    {
        var boxes = Arrows.Boxes(model);
        if (boxes.Count > MostStates || Arrows.Of(model) is not { Count: <= MostFlows } flows)
            return View.Paragraph(
                $"No flow diagram is drawn for more than {MostStates} states or {MostFlows} flows.",
                "ep-note"
            );
        if (model.States.Count == 0)
            return View.Empty;

        string svg = new FlowDiagram(colours ?? new Dictionary<string, string>()).Draw(boxes, flows);
        string key = string.Concat(
            legend?.Select(entry =>
                $"<span class=\"ep-swatch\" style=\"background:{Html.Escape(entry.Colour)}\"></span>{Html.Escape(entry.Label)}"
            )
                ?? []
        );
        string dashes = flows.Exists(flow => flow.Feeds)
            ? "<p class=\"ep-note\">A dashed arrow adds to its target and takes nothing from its source.</p>"
            : "";
        var inner = flows.Where(flow => flow.From is { } from && from == flow.To && Names.IsMember(from));
        dashes += string.Concat(
            inner.Select(flow =>
                $"<p class=\"ep-note\">There are also flows between the members of {Html.Escape(flow.From!)}.</p>"
            )
        );
        return new View(
            $"<div class=\"ep-scroll\">{svg}</div>{(key.Length > 0 ? $"<p>{key}</p>" : "")}{dashes}",
            $"States: {string.Join(", ", boxes)}"
        );
    }

    [GeneratedRegex(@"\d[\d.]*(?:e-?\d+)?|(?<name>[\p{L}_]\w*(?:\[[^\]]*\])?)|.")]
    private static partial Regex Pieces();

    private static string Line(string path, bool dashed = false) =>
        $"<path d=\"{path}\" fill=\"none\" stroke=\"#888\" stroke-width=\"1.4\"{(dashed ? " stroke-dasharray=\"5 4\"" : "")}/>";

    // Drawn in place: a marker needs an id, which every diagram on a page would share, and fails when the first is hidden.
    private static string Head(double x, double y, int degrees) =>
        Invariant(
            $"<path d=\"M0 0l-{ArrowLength} -4v8z\" fill=\"#888\" transform=\"translate({x:0.#} {y:0.#}) rotate({degrees})\"/>"
        );

    private static string Text(Label label, double x, double y, int size = 15) =>
        Invariant(
            $"<text x=\"{x:0.#}\" y=\"{y:0.#}\" font-size=\"{size}\" text-anchor=\"middle\" fill=\"currentColor\"><title>{Html.Escape(label.Source)}</title>{label.Spans}</text>"
        );

    private static string Stub(Label label, double x, double top, double textY) =>
        Line(Invariant($"M{x:0.#} {top:0.#}v{StubLength - ArrowLength}"))
        + Head(x, top + StubLength, 90)
        + Text(label, x, textY);

    private string Draw(IReadOnlyList<string> states, List<Arrow> flows)
    {
        Label? Outside(string? from, string? to) =>
            flows.Find(flow => flow.From == from && flow.To == to) is { } flow ? Typeset(flow.Label) : null;

        var boxes = states.ToDictionary(
            state => state,
            state => new Box(Typeset(state), Outside(null, state), Outside(state, null))
        );
        var arrows = flows
            .Where(flow => flow is { From: not null, To: not null } && flow.From != flow.To)
            .Select(flow => (From: boxes[flow.From!], To: boxes[flow.To!], Label: Typeset(flow.Label), flow.Feeds))
            .ToList();
        var routes = LayeredLayout.Arrange(
            [.. boxes.Values.Select(box => box.Node)],
            [.. arrows.Select(arrow => new LayoutEdge(arrow.From.Node, arrow.To.Node, arrow.Label.Width, arrow.Feeds))]
        );

        // Arrows meet a box's side in the order of their heights, so that they neither cross nor share a head.
        double Port(LayoutNode box, LayoutNode next)
        {
            var side = box.Neighbours.Where(other => other.Layer == next.Layer).OrderBy(other => other.Y).ToList();
            int straight = side.FindIndex(other => Math.Abs(other.Y - box.Y) < 2);
            return box.Y
                + (side.IndexOf(next) - (straight < 0 ? (side.Count - 1) / 2.0 : straight))
                    * Math.Min(10, (HalfHeight - 3) / Math.Max(side.Count - 1, 1));
        }

        var parts = boxes
            .Select(entry => DrawBox(entry.Value, colours.GetValueOrDefault(entry.Key, BoxColour)))
            .ToList();
        foreach (var (arrow, route) in arrows.Zip(routes))
        {
            int way = Math.Sign(route[^1].X - route[0].X);
            double x = route[0].X + way * arrow.From.Width / 2,
                y = Port(route[0], route[1]);
            double endX = route[^1].X - way * arrow.To.Width / 2,
                endY = Port(route[^1], route[^2]);
            string path = Invariant($"M{x:0.#} {y:0.#}");
            void CurveTo(double nextX, double nextY, double run)
            {
                path += Invariant(
                    $"C{(x + nextX) / 2:0.#} {y:0.#} {(x + nextX) / 2:0.#} {nextY:0.#} {nextX:0.#} {nextY:0.#}h{run:0.#}"
                );
                (x, y) = (nextX + run, nextY);
            }

            foreach (var point in route[1..^1])
                CurveTo(point.X - way * point.Width / 2, point.Y, way * point.Width);
            CurveTo(endX - way * ArrowLength, endY, 0);
            var labelled = route[LayeredLayout.LabelIndex(route.Length)];
            parts.Add(
                Line(path, arrow.Feeds)
                    + Head(endX, endY, way > 0 ? 0 : 180)
                    + Text(arrow.Label, labelled.X, labelled.Y - 8)
            );
        }

        var nodes = boxes.Values.Select(box => box.Node).Concat(routes.SelectMany(route => route)).ToList();
        double width = nodes.Max(node => node.X + node.Width / 2) + 4,
            height = nodes.Max(node => node.Y + node.Below) + 4;
        return Invariant(
            $"<svg class=\"ep-flow\" role=\"img\" aria-label=\"Flow diagram\" viewBox=\"0 0 {width:0} {height:0}\" style=\"width:clamp({0.7 * width:0}px,100%,{width:0}px)\">{string.Concat(parts)}</svg>"
        );
    }

    private static string DrawBox(Box box, string colour)
    {
        double x = box.Node.X,
            top = box.Node.Y - HalfHeight,
            bottom = box.Node.Y + HalfHeight;
        string paint = Html.Escape(colour);
        return Invariant(
                $"<rect x=\"{x - box.Width / 2:0.#}\" y=\"{top:0.#}\" width=\"{box.Width:0.#}\" height=\"{2 * HalfHeight}\" rx=\"7\" fill=\"{paint}\" fill-opacity=\"0.18\" stroke=\"{paint}\" stroke-width=\"1.5\"/>"
            )
            + Text(box.Name, x, box.Node.Y + 6, 18)
            + (box.Inflow is null ? "" : Stub(box.Inflow, x, top - StubLength, top - StubLength - 5))
            + (box.Outflow is null ? "" : Stub(box.Outflow, x, bottom, bottom + StubLength + 14));
    }

    private Label Typeset(string source)
    {
        string spans = "";
        double letters = 0;
        foreach (Match piece in Pieces().Matches(source))
        {
            if (letters > LongestLabel)
                return new Label(source, spans + "…", (letters + 2) * LetterWidth);
            if (!piece.Groups["name"].Success)
            {
                bool beforeNumber = piece.Index + 1 < source.Length && char.IsAsciiDigit(source[piece.Index + 1]);
                spans += piece.Value switch
                {
                    "*" => beforeNumber ? "·" : "&#8201;",
                    "-" => "−",
                    var other => Html.Escape(other),
                };
                letters += piece.Value is "*" or " " ? 0.5 : piece.Length;
                continue;
            }

            var (stem, subscript) = Symbols.Split(piece.Value);
            string paint = colours.TryGetValue(piece.Value, out string? colour)
                ? $" fill=\"{Html.Escape(colour)}\" font-weight=\"bold\""
                : "";
            string lowered =
                subscript.Length == 0
                    ? ""
                    : $"<tspan dy=\"4\" font-size=\"72%\">{Html.Escape(subscript)}</tspan><tspan dy=\"-4\">&#8203;</tspan>";
            spans +=
                $"<tspan{(stem.Length == 1 ? " font-style=\"italic\"" : "")}{paint}>{Html.Escape(stem)}{lowered}</tspan>";
            letters += stem.Length + 0.3 * stem.Count(char.IsUpper) + 0.75 * subscript.Length;
        }

        return new Label(source, spans, letters * LetterWidth);
    }

    private sealed record Label(string Source, string Spans, double Width);

    private sealed record Box(Label Name, Label? Inflow, Label? Outflow)
    {
        public double Width => Math.Max(46, 1.25 * Name.Width + 18);

        public LayoutNode Node =>
            field ??= new(
                Math.Max(Width, Math.Max(Inflow?.Width ?? 0, Outflow?.Width ?? 0)),
                Room(Inflow),
                Room(Outflow)
            );

        private static double Room(Label? stub) => HalfHeight + (stub is null ? 0 : StubLength + TextHeight);
    }
}
