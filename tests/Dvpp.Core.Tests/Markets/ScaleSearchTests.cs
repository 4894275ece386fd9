using Dvpp.Core.Markets;

namespace Dvpp.Core.Tests.Markets;

public sealed class ScaleSearchTests
{
    [Theory]
    [InlineData(0.003)]
    [InlineData(1)]
    [InlineData(1.7)]
    [InlineData(4321)]
    public void The_largest_scale_is_found_from_below(double edge) =>
        Assert.InRange(ScaleSearch.Largest(scale => scale <= edge, 1e6)!.Value, 0.9997 * edge, edge);

    [Fact]
    public void A_stretch_that_holds_past_one_that_does_not_is_found() =>
        Assert.InRange(ScaleSearch.Largest(scale => scale is <= 1.2 or (>= 2.3 and <= 2.9), 1e6)!.Value, 2.899, 2.9);

    [Theory]
    [InlineData(0.4)]
    [InlineData(37)]
    public void The_search_ends_at_its_bound(double most) => Assert.Equal(most, ScaleSearch.Largest(_ => true, most));

    [Fact]
    public void Where_nothing_holds_there_is_no_scale() => Assert.Null(ScaleSearch.Largest(_ => false, 1e6));
}
