using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace DvppService.Charts;

/// <summary>
/// Takes OxyPlot's drawing as SVG. OxyPlot's own exporter writes style attributes, which a strict content security policy
/// blocks, and clip ids that collide when a page holds two charts. This one writes presentation attributes only.
/// </summary>
internal sealed class SvgCanvas(string identity) : ClippingRenderContext
{
    /// <summary>
    /// Text is measured as Helvetica, whose widths OxyPlot carries. The viewer's stand-in may be this much wider.
    /// </summary>
    private const double WiderFont = 1.08;

    /// <summary>OxyPlot's measure shrinks every font by this ratio.</summary>
    private const double PointsToPixels = 96.0 / 72;

    private const double LineHeight = 1.2;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly PdfRenderContext _helvetica = new(1, 1, OxyColors.White);
    private readonly XElement _clips = new(Svg + "defs");
    private readonly List<XElement> _content = [];
    private readonly Dictionary<string, XElement> _clipsById = [];
    private readonly uint _hash = identity.Aggregate(2166136261, (hash, letter) => (hash ^ letter) * 16777619);
    private XElement? _panel;
    private XElement? _clipped;

    public void BeginPanel() => _content.Add(_panel = new XElement(Svg + "g"));

    /// <summary>Notes where the plot area lies in the viewBox and what its edges stand for.</summary>
    public void EndPanel(string? name, OxyRect area, Axis x, Axis y)
    {
        _panel?.Add(
            Attribute("data-panel", name),
            Attribute("data-plot-left", area.Left),
            Attribute("data-plot-top", area.Top),
            Attribute("data-plot-width", area.Width),
            Attribute("data-plot-height", area.Height),
            new XAttribute("data-x-min", x.ActualMinimum),
            new XAttribute("data-x-max", x.ActualMaximum),
            new XAttribute("data-y-min", y.ActualMinimum),
            new XAttribute("data-y-max", y.ActualMaximum));
        _panel = null;
    }

    /// <summary>The picture lies on its own white card, so that it reads the same on a dark page.</summary>
    public string Finish(double width, double height, string title, string description) =>
        new XElement(
            Svg + "svg",
            Attribute("viewBox", $"0 0 {Text(width)} {Text(height)}"),
            Attribute("width", width),
            Attribute("height", height),
            Attribute("role", "img"),
            Attribute("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif"),
            new XElement(Svg + "title", title),
            description.Length > 0 ? new XElement(Svg + "desc", description) : null,
            _clips,
            new XElement(
                Svg + "rect", Attribute("width", width), Attribute("height", height), Attribute("rx", 6),
                Attribute("fill", "#ffffff")),
            _content).ToString().ReplaceLineEndings("\n") + "\n";

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin) =>
        Shape("polyline", OxyColors.Undefined, stroke, thickness, Points(points), Dashes(dashArray, thickness), Join(lineJoin));

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Shape("polygon", fill, stroke, thickness, Points(points), Dashes(dashArray, thickness), Join(lineJoin));

    public override void DrawRectangle(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Shape("rect", fill, stroke, thickness, Box(rect));

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Shape(
            "ellipse", fill, stroke, thickness, Attribute("cx", rect.Center.X), Attribute("cy", rect.Center.Y),
            Attribute("rx", rect.Width / 2), Attribute("ry", rect.Height / 2));

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        // Viewers disagree about dominant-baseline, so the baseline is placed here.
        var drop = fontSize * valign switch { VerticalAlignment.Top => 0.95, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        Add(new XElement(
            Svg + "text",
            Attribute("x", p.X),
            Attribute("y", p.Y + drop),
            Attribute("transform", rotate == 0 ? null : $"rotate({Text(rotate)} {Text(p.X)} {Text(p.Y)})"),
            Attribute("text-anchor",
                halign switch { HorizontalAlignment.Center => "middle", HorizontalAlignment.Right => "end", _ => null }),
            Attribute("font-size", fontSize),
            Attribute("font-weight", fontWeight >= FontWeights.Bold ? "bold" : null),
            Paint("fill", fill),
            Unguarded(text)));
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight)
    {
        // Letters that Helvetica's table lacks count as an ordinary one, or as a full square from the East Asian blocks on.
        var latin = string.Concat(Unguarded(text ?? "").Select(letter => letter <= '~' ? letter : letter < '\u2E80' ? 'o' : 'W'));
        return latin.Length == 0
            ? OxySize.Empty
            : new(_helvetica.MeasureText(latin, "Arial", fontSize * PointsToPixels, fontWeight).Width * WiderFont,
                fontSize * LineHeight);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        var box = Box(clippingRectangle);
        var id = $"clip-{_hash:x}-{string.Join('-', box.Select(side => side.Value))}";
        if (!_clipsById.ContainsKey(id))
        {
            _clips.Add(_clipsById[id] = new XElement(Svg + "clipPath", Attribute("id", id), new XElement(Svg + "rect", box)));
        }

        _clipped = new XElement(Svg + "g", Attribute("clip-path", $"url(#{id})"));
    }

    protected override void ResetClip()
    {
        var group = _clipped;
        _clipped = null;
        if (group is { HasElements: true })
        {
            Add(group);
        }
    }

    private static string Unguarded(string text) => ChartText.Clean(text.Replace(ChartText.Guard, "", StringComparison.Ordinal));

    private static string Text(double value) => (Math.Round(value, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static XAttribute Attribute(string name, double value) => new(name, Text(value));

    private static XAttribute? Attribute(string name, string? value) => value is null ? null : new(name, value);

    private static XAttribute[] Box(OxyRect rect) =>
        [Attribute("x", rect.Left), Attribute("y", rect.Top), Attribute("width", rect.Width), Attribute("height", rect.Height)];

    private static XAttribute? Join(LineJoin join) => Attribute("stroke-linejoin", join == LineJoin.Round ? "round" : null);

    private static XAttribute? Dashes(double[]? dashes, double thickness) =>
        Attribute("stroke-dasharray", dashes is { Length: > 0 } ? $"{Text(4 * thickness)} {Text(3 * thickness)}" : null);

    /// <summary>Leaves out the inner points of a level stretch, of which a settled trace is mostly made.</summary>
    private static XAttribute? Points(IList<ScreenPoint> points)
    {
        var y = points.Select(point => Text(point.Y)).ToList();
        bool IsInner(int i) => i > 0 && i < y.Count - 1 && y[i - 1] == y[i] && y[i] == y[i + 1]
            && (points[i - 1].X < points[i].X) == (points[i].X < points[i + 1].X);
        return Attribute("points",
            string.Join(' ', Enumerable.Range(0, y.Count).Where(i => !IsInner(i)).Select(i => $"{Text(points[i].X)},{y[i]}")));
    }

    private static XAttribute?[] Paint(string name, OxyColor colour) => colour.IsInvisible()
        ? [Attribute(name, "none")]
        : [Attribute(name, $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}"), colour.A < 255
            ? Attribute($"{name}-opacity", colour.A / 255.0)
            : null];

    private void Shape(string name, OxyColor fill, OxyColor stroke, double thickness, params object?[] geometry)
    {
        var stroked = stroke.IsVisible() && thickness > 0;
        if (stroked || fill.IsVisible())
        {
            Add(new XElement(
                Svg + name, geometry, Paint("fill", fill), stroked ? Paint("stroke", stroke) : null,
                stroked ? Attribute("stroke-width", thickness) : null));
        }
    }

    private void Add(XElement element)
    {
        if ((_clipped ?? _panel) is { } parent)
        {
            parent.Add(element);
        }
        else
        {
            _content.Add(element);
        }
    }
}
