using System.Globalization;
using System.Xml.Linq;
using DvppService.Charts;

namespace DvppService.Tests.Charts;

public sealed class ChartTests
{
    private static readonly Scale Time = new("Time", "s");
    private static readonly Scale Deviation = new("Deviation", "Hz");

    [Fact]
    public void The_data_attributes_turn_a_drawn_point_back_into_its_values()
    {
        var picture = Draw(new Line("a", [(0, 0), (40, 9)]), new Dots("b", (12.5, 3.25)) { Colour = Palette.Green });

        var dot = picture.Shapes("p", "ellipse", Palette.Green).Single();
        var (x, y) = Picture.ToData(picture.Panel("p"), Picture.Number(dot, "cx"), Picture.Number(dot, "cy"));

        Assert.Equal(12.5, x, 0.01);
        Assert.Equal(3.25, y, 0.01);
        Assert.Contains("Time (s)", picture.Texts);
        Assert.Contains("Deviation (Hz)", picture.Texts);
    }

    [Fact]
    public void A_long_trace_is_thinned_and_keeps_a_spike_of_one_sample()
    {
        var points = Enumerable.Range(0, 200_000)
            .Select(i => ((double)i, i switch { 77_777 => 5, 77_778 => -3, _ => Math.Sin(i / 7.0) }));

        var picture = Draw(new Line("a", [.. points]));

        var drawn = picture.Points("p", picture.Shapes("p", "polyline", Palette.Blue).Single());
        Assert.InRange(drawn.Count, 800, 4000);
        Assert.Equal(5, drawn.Max(point => point.Y), 0.01);
        Assert.Equal(-3, drawn.Min(point => point.Y), 0.01);
    }

    [Fact]
    public void A_missing_value_leaves_a_gap()
    {
        var picture = Draw(new Line("a", [(0, 0), (1, 1), (2, double.NaN), (3, 1), (4, 0)]));

        Assert.Equal(2, picture.Shapes("p", "polyline", Palette.Blue).Count());
    }

    [Theory]
    [InlineData("<script>a</script>", "<script>a</script>")]
    [InlineData("\"&amp;' ]]>", "\"&amp;' ]]>")]
    [InlineData("x^{2}_{i} {0}", "x^{2}_{i} {0}")]
    [InlineData("a\0b\u001Bc\r\nd\u202Ee\uFFFF", "a\uFFFDb\uFFFDc\uFFFD\uFFFDd\uFFFDe\uFFFD")]
    [InlineData("風力 🔋", "風力 🔋")]
    public void A_users_text_stays_text_wherever_it_stands(string text, string shown)
    {
        var panel = new Panel(new(text), new("y") { Categories = [text] }, Bars.Across(text, [1]),
            new Label(text, 1, 0))
        { Title = text };

        var picture = new Picture(new Chart(text, panel) { Notes = [text] }.ToSvg());

        // Title, note, heading, axis, category, legend and label.
        Assert.Equal(7, picture.Texts.Count(drawn => drawn == shown));
        Assert.DoesNotContain(picture.Root.Descendants(), element => element.Name.LocalName is "script" or "style");
        Assert.Empty(picture.Root.DescendantsAndSelf().Attributes("style"));
    }

    [Fact]
    public void Half_a_surrogate_pair_is_replaced() =>
        Assert.Contains("a\uFFFD", Draw(new Line("a\uD83D", [(0, 0), (1, 1)])).Texts);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(50, 50.0000000001)]
    [InlineData(1e-300, 2e-300)]
    [InlineData(-1e300, 1e300)]
    [InlineData(double.NaN, double.PositiveInfinity)]
    public void Flat_tiny_and_huge_values_still_get_axes(double first, double second)
    {
        var picture = Draw(new Line("a", [(first, first), (second, second)]));

        Assert.Contains("Time (s)", picture.Texts);
        Assert.True(Picture.Number(picture.Panel("p"), "data-y-max") > Picture.Number(picture.Panel("p"), "data-y-min"));
        Assert.DoesNotMatch("NaN|Infinity|xception", picture.Root.ToString());
    }

    [Fact]
    public void The_picture_does_not_depend_on_the_culture()
    {
        string In(string culture)
        {
            var commas = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = culture } };
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = commas;
            try
            {
                return Draw(new Line("a", [(0, -0.25), (1.5, 0.5)])).Root.ToString();
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.Equal(In("."), In(","));
    }

    [Fact]
    public void Stacked_panels_over_one_scale_line_up()
    {
        var picture = new Picture(new Chart(
            "t",
            new Panel(Time, Deviation, new Line(null, [(0, 0), (10, 1)])) { Name = "a" },
            new Panel(Time, new("y") { Categories = ["a rather long name"] }, Bars.Across("b", [30])) { Name = "b" }).ToSvg());

        Assert.All(
            ["data-plot-left", "data-plot-width", "data-x-min", "data-x-max"],
            name => Assert.Equal(Picture.Number(picture.Panel("a"), name), Picture.Number(picture.Panel("b"), name)));
    }

    private static Picture Draw(params Mark[] marks) =>
        new(new Chart("t", new Panel(Time, Deviation, marks) { Name = "p" }).ToSvg());
}
