using Dvpp.Core.Frequency;

namespace Dvpp.Core.Allocation;

/// <summary>A share on the rim of a polygon, with what has been learnt about it.</summary>
internal record struct Corner(double Inertia, double Damping)
{
    /// <summary>A tangent of the cost of held reserve, which nowhere lies above that cost.</summary>
    public Tangent? ReserveCost { get; set; }

    public bool IsSafe { get; set; }

    public readonly double ValueBy(Tangent tangent) => tangent.At(Inertia, Damping);

    public readonly Corner Toward(in Corner other, double share) =>
        new(Inertia + (share * (other.Inertia - Inertia)), Damping + (share * (other.Damping - Damping)));
}

/// <summary>A convex set of shares. It may shrink to a line, a point or nothing.</summary>
internal sealed class Polygon(Setting least, Setting most)
{
    /// <summary>Each step at least halves the stretch of an edge that is still in question.</summary>
    private const int MostSteps = 60;

    private Corner[] corners =
    [
        new(least.Inertia, least.Damping),
        new(most.Inertia, least.Damping),
        new(most.Inertia, most.Damping),
        new(least.Inertia, most.Damping),
    ];

    public int Count { get; private set; } = 4;

    public ref Corner this[int index] => ref corners[index];

    /// <summary>The corner that earns most at a gain per unit.</summary>
    public (int Index, Corner Corner) Best(Tangent gain)
    {
        var (best, highest) = (0, double.NegativeInfinity);
        for (var index = 0; index < Count; index++)
        {
            var earned = corners[index].ValueBy(gain);
            (best, highest) = earned > highest ? (index, earned) : (best, highest);
        }

        return (best, corners[best]);
    }

    /// <summary>
    /// The share that earns most after a cost of reserve; its index is -1 where it is no corner. Earnings are concave along an
    /// edge and linear along every ray from the origin, so that share lies on an edge, where crossing tangents finds it.
    /// </summary>
    public (int Index, Corner Corner) Best(Tangent gain, Func<Corner, Tangent> reserveCostAt, double precision)
    {
        var (bestIndex, best, highest) = (0, corners[0], double.NegativeInfinity);
        for (var index = 0; index < Count; index++)
        {
            corners[index].ReserveCost ??= reserveCostAt(corners[index]);
            Consider(index, corners[index]);
        }

        for (var index = 0; index < Count; index++)
        {
            var (start, end) = (corners[index], corners[(index + 1) % Count]);
            for (var step = 0; step < MostSteps && Math.Max(Earned(best, start), Earned(best, end)) > highest; step++)
            {
                var (rise, fall) = (Earned(start, end) - Earned(start, start), Earned(end, start) - Earned(end, end));
                var share = (Earned(end, start) - Earned(start, start)) / (rise + fall);
                var worthwhile = highest + (precision * start.ValueBy(start.ReserveCost!.Value));
                if (rise <= 0 || fall <= 0 || share is not (> 0 and < 1) || Earned(start, start) + (share * rise) <= worthwhile)
                {
                    break;
                }

                var middle = start.Toward(end, share);
                middle.ReserveCost = reserveCostAt(middle);
                Consider(-1, middle);
                if (middle.ReserveCost == start.ReserveCost || middle.ReserveCost == end.ReserveCost)
                {
                    break;
                }

                (start, end) = Earned(middle, end) > Earned(middle, middle) ? (middle, end) : (start, middle);
            }
        }

        return (bestIndex, best);

        // What a share would earn by the tangent at another: never less than the truth.
        double Earned(in Corner tangentAt, in Corner share) => share.ValueBy(gain) - share.ValueBy(tangentAt.ReserveCost!.Value);

        void Consider(int index, in Corner share)
        {
            if (Earned(share, share) is var earned && earned > highest)
            {
                (bestIndex, best, highest) = (index, share, earned);
            }
        }
    }

    /// <summary>Keeps the shares at which a tangent is at most a level.</summary>
    public void Clip(Tangent cut, double level)
    {
        var kept = Count < 32 ? stackalloc Corner[Count + 2] : new Corner[Count + 2];
        var size = 0;
        for (var index = 0; index < Count; index++)
        {
            ref readonly var corner = ref corners[index];
            ref readonly var next = ref corners[index + 1 == Count ? 0 : index + 1];
            var (over, nextOver) = (corner.ValueBy(cut) - level, next.ValueBy(cut) - level);
            if (over <= 0 && size < kept.Length)
            {
                kept[size++] = corner;
            }

            // From the nearer corner, which keeps the digits of a small resource whose bounds are wide.
            if (((over < 0 && nextOver > 0) || (over > 0 && nextOver < 0)) && size < kept.Length)
            {
                kept[size++] = Math.Abs(over) < Math.Abs(nextOver)
                    ? corner.Toward(next, over / (over - nextOver))
                    : next.Toward(corner, nextOver / (nextOver - over));
            }
        }

        corners = size > corners.Length ? new Corner[2 * size] : corners;
        kept[..size].CopyTo(corners);
        Count = size;
    }
}
