using System.Globalization;
using System.Xml.Linq;

namespace DvppService.Tests.Charts;

/// <summary>Reads an SVG back into the numbers that it shows, as a page would.</summary>
internal sealed class Picture(string svg)
{
    public XElement Root { get; } = XElement.Parse(svg);

    public IReadOnlyList<string> Texts => [.. Root.Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value)];

    public string Words => string.Join(' ', Texts);

    public static double Number(XElement element, string attribute) => (double)element.Attribute(attribute)!;

    public static (double X, double Y) ToData(XElement panel, double x, double y)
    {
        double Of(string name) => Number(panel, $"data-{name}");
        return (
            Of("x-min") + ((x - Of("plot-left")) / Of("plot-width") * (Of("x-max") - Of("x-min"))),
            Of("y-max") - ((y - Of("plot-top")) / Of("plot-height") * (Of("y-max") - Of("y-min"))));
    }

    public XElement Panel(string name) => Root.Elements().Single(e => (string?)e.Attribute("data-panel") == name);

    /// <summary>The shapes of one kind and colour inside a panel's plot area, which leaves out the legend's.</summary>
    public IEnumerable<XElement> Shapes(string panel, string kind, OxyPlot.OxyColor colour)
    {
        var (paint, top) = ($"#{colour.R:x2}{colour.G:x2}{colour.B:x2}", Number(Panel(panel), "data-plot-top"));
        return Panel(panel).Descendants().Where(e =>
            e.Name.LocalName == kind
            && ((string?)e.Attribute("stroke") == paint || (string?)e.Attribute("fill") == paint)
            && ((double?)e.Attribute("y") ?? (double?)e.Attribute("cy") ?? Corners(e).Max(corner => corner.Y)) >= top);
    }

    public List<(double X, double Y)> Points(string panel, XElement shape) =>
        [.. Corners(shape).Select(corner => ToData(Panel(panel), corner.X, corner.Y))];

    private static IEnumerable<(double X, double Y)> Corners(XElement shape) =>
        shape.Attribute("points")!.Value.Split(' ')
            .Select(pair => pair.Split(',').Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToArray())
            .Select(pair => (pair[0], pair[1]));
}
