using DvppService.Charts;

namespace DvppService.Tests.Charts;

public sealed class AllocationChartTests
{
    [Fact]
    public void The_part_of_a_reserve_past_its_headroom_is_marked()
    {
        var picture = Draw(new("full", 1, 1, 10, 2, 10, 10), new("over", 1, 1, 3, 8, 10, 5));

        var bar = picture.Shapes("reserves", "rect", Palette.Vermilion).Single();
        var (left, width) = (Picture.Number(bar, "x"), Picture.Number(bar, "width"));
        Assert.Equal(-8, Picture.ToData(picture.Panel("reserves"), left, 0).X, 0.01);
        Assert.Equal(-5, Picture.ToData(picture.Panel("reserves"), left + width, 0).X, 0.01);
        Assert.Contains("past their headroom: 1 of 2", picture.Words);
    }

    [Fact]
    public void A_thousand_resources_fit_one_page_and_a_small_overloaded_one_is_named()
    {
        var picture =
            Draw([.. Enumerable.Range(1, 999)
                .Select(i => new AllocationRow($"r{i}", i, i, i, i, 1000, 1000)), new("tiny", 0, 0, 0.2, 0, 0.1, 0)]);

        Assert.Contains("tiny", picture.Texts);
        Assert.Contains("r999", picture.Texts);
        Assert.DoesNotContain("r500", picture.Texts);
        Assert.InRange(Picture.Number(picture.Root, "height"), 500, 1500);
        Assert.NotEmpty(picture.Shapes("fleet", "polyline", Palette.Blue));
    }

    private static Picture Draw(params AllocationRow[] rows) => new(AllocationChart.Of(rows, "MW", "MW·s", "MW/Hz").ToSvg());
}
