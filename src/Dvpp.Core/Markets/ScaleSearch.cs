namespace Dvpp.Core.Markets;

/// <summary>Finds the largest scale at which something holds. It returns only a scale that it tried.</summary>
internal static class ScaleSearch
{
    /// <summary>A forecast a millionth of the size is as good as none.</summary>
    private const double Smallest = 1e-6;

    /// <summary>As a share of the scale: far finer than any forecast.</summary>
    private const double Precision = 1e-4;

    /// <summary>Under a risk policy a larger forecast admits fewer sets, so a scale past a failing one may hold again.</summary>
    private static readonly double[] Beyond = [2, 1.6, 1.3, 1.15, 1.05];

    /// <summary>Null where nothing holds, down to a millionth.</summary>
    public static double? Largest(Func<double, bool> holds, double most)
    {
        var low = Math.Min(1, most);
        var high = double.NaN;
        while (!holds(low))
        {
            if (low < Smallest)
            {
                return null;
            }

            (low, high) = (low / 2, low);
        }

        while (low < most)
        {
            if (double.IsNaN(high))
            {
                var next = Math.Min(most, 2 * low);
                (low, high) = holds(next) ? (next, high) : (low, next);
                continue;
            }

            var edge = Edge(holds, low, high, Precision);
            low = Beyond.Select(factor => Math.Min(most, factor * edge)).Distinct().FirstOrDefault(holds, edge);
            if (low == edge)
            {
                break;
            }

            high = double.NaN;
        }

        return low;
    }

    /// <summary>Bisects between a scale that holds and a larger one that does not.</summary>
    public static double Edge(Func<double, bool> holds, double low, double high, double precision)
    {
        for (var width = precision * high; high - low > width;)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }
}
