using Dvpp.Core.Frequency;
using DvppService.Analysis;

namespace DvppService.Tests.Analysis;

public sealed class RegionOutlineTests
{
    [Fact]
    public void Nothing_is_joined_across_an_empty_column_or_a_hole()
    {
        var strips = RegionOutline.Strips(
        [
            (0, [new(0, 9)]), (1, [new(1, 9)]), (2, []), (3, [new(0, 9)]), (4, [new(0, 2), new(5, 9)]),
            (5, [new(0, 1), new(6, 9)]),
            (6, [new Interval(7, 9)]),
        ]);

        Assert.Equal(
            ["0 1", "3", "4 5", "4 5 6"], strips.Select(strip => string.Join(' ', strip.Select(slice => slice.Inertia))));
    }
}
