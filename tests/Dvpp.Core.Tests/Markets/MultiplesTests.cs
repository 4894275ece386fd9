using Dvpp.Core.Markets;

namespace Dvpp.Core.Tests.Markets;

public sealed class MultiplesTests
{
    [Fact]
    public void Rounding_agrees_with_decimal_arithmetic_on_a_multiple_and_one_bit_to_either_side()
    {
        foreach (var size in new[] { 0.1m, 0.01m, 0.005m, 0.3m, 25m })
        {
            for (var count = 1; count <= 300; count++)
            {
                var (exact, lot) = ((double)(count * size), (double)size);
                Assert.Equal(exact, Multiples.RoundDown(exact, lot));
                Assert.Equal(exact, Multiples.RoundUp(exact, lot));
                Assert.Equal((double)((count - 1) * size), Multiples.RoundDown(Math.BitDecrement(exact), lot));
                Assert.Equal((double)((count + 1) * size), Multiples.RoundUp(Math.BitIncrement(exact), lot));
            }
        }
    }
}
