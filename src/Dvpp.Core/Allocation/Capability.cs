using System.Globalization;
using Dvpp.Core.Frequency;

namespace Dvpp.Core.Allocation;

/// <summary>
/// The shares that one resource can take: a polygon that starts as its bounds, and loses a corner to a cut whenever the
/// share that it would like proves to overdraw it. Cuts lie a little inside the limit, so every share it returns is safe.
/// </summary>
internal sealed class Capability
{
    /// <summary>Left unused, so that a later reading of the same share by a fresh gauge is within the limit too.</summary>
    private const double Spare = 1.2 * Gauge.Fine;

    /// <summary>Each cut halves the angle left open, so a few dozen reach any precision.</summary>
    private const int MostCuts = 400;

    /// <summary>A precision that every reading of a gauge has.</summary>
    private const double Unrefined = 1;

    private readonly Resource resource;
    private readonly Gauges gauges;
    private readonly IReadOnlyList<Means> limited;
    private readonly double precision;
    private Corner[] corners;
    private int count;

    /// <param name="reach">The most that it need be asked for above its minimum. It keeps huge maxima out of the arithmetic.</param>
    public Capability(Resource resource, Gauges gauges, IReadOnlyList<Means> limited, Setting reach, double precision)
    {
        (this.resource, this.gauges, this.limited) = (resource, gauges, limited);
        var (inertia, damping) = (resource.Inertia, resource.Damping);
        Most = new Setting(Math.Min(inertia.Max, inertia.Min + reach.Inertia), Math.Min(damping.Max, damping.Min + reach.Damping));
        (corners, count) = (new Corner[6], 4);
        corners[0] = new(inertia.Min, damping.Min);
        corners[1] = new(Most.Inertia, damping.Min);
        corners[2] = new(Most.Inertia, Most.Damping);
        corners[3] = new(inertia.Min, Most.Damping);

        // Precision is a share of what the minimum leaves, since that is all that there is to allocate.
        this.precision = precision > Gauge.Fine ? Math.Max(Gauge.Fine, precision * (1 - UsedByMinimum(precision))) : precision;
    }

    public Setting Most { get; }

    private bool PaysForReserve => resource.ReserveUpCost > 0 || resource.ReserveDownCost > 0;

    /// <summary>The share that earns most at given prices, with or without its own costs; null where no share is safe.</summary>
    public (Setting Share, double Cost)? Best(Tangent prices, bool atCost)
    {
        var gain = atCost ? new Tangent(prices.PerInertia - resource.InertiaCost, prices.PerDamping - resource.DampingCost) : prices;
        for (var cuts = 0; count > 0; cuts++)
        {
            var (index, best) = atCost && PaysForReserve ? BestOnEdges(gain) : BestCorner(gain);
            if (best.IsSafe || !CutOff(best))
            {
                // Shares compete on what the gauges know already, which can only flatter them. The winner is then priced exactly.
                var flattered = best.ReserveCost?.At(best.Inertia, best.Damping);
                best = best with { IsSafe = true, ReserveCost = PaysForReserve && atCost ? ReserveCostAt(best, precision) : best.ReserveCost };
                if (index >= 0)
                {
                    corners[index] = best;
                }

                var exact = best.ReserveCost?.At(best.Inertia, best.Damping) ?? 0;
                if (!(exact - flattered > precision * Math.Abs(exact)))
                {
                    return Priced(best, isExact: atCost);
                }
            }

            if (cuts > MostCuts)
            {
                throw new NumericalLimitException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"A resource's headroom was not pinned down by {MostCuts} cuts, near {best.Inertia:G6} MW·s and {best.Damping:G6} MW/Hz."));
            }
        }

        return UsedByMinimum(Gauge.Fine) <= 1 ? Priced(new(resource.Inertia.Min, resource.Damping.Min), isExact: false) : null;
    }

    private (Setting, double) Priced(Corner share, bool isExact)
    {
        var held = PaysForReserve ? (isExact ? share.ReserveCost!.Value : ReserveCostAt(share, precision)).At(share.Inertia, share.Damping) : 0;
        return (new(share.Inertia, share.Damping), (resource.InertiaCost * share.Inertia) + (resource.DampingCost * share.Damping) + held);
    }

    private double UsedByMinimum(double within)
    {
        var used = 0.0;
        for (var index = 0; index < limited.Count && resource.Inertia.Min + resource.Damping.Min > 0; index++)
        {
            if (Fleet.Has(resource, limited[index]) is { } limit &&
                gauges[limited[index]].Measure(resource.Inertia.Min, resource.Damping.Min, within) is > 0 and var draw)
            {
                used = Math.Max(used, draw / limit);
            }
        }

        return used;
    }

    private (int Index, Corner Corner) BestCorner(Tangent gain)
    {
        var (best, most) = (0, double.NegativeInfinity);
        for (var index = 0; index < count; index++)
        {
            var earned = gain.At(corners[index].Inertia, corners[index].Damping);
            (best, most) = earned > most ? (index, earned) : (best, most);
        }

        return (best, corners[best]);
    }

    /// <summary>
    /// With a cost of reserve, earnings are concave along an edge and linear along every ray from the origin. So the best
    /// share lies on an edge, where it is found by crossing tangents.
    /// </summary>
    private (int Index, Corner Corner) BestOnEdges(Tangent gain)
    {
        var (bestIndex, best, most) = (0, corners[0], double.NegativeInfinity);
        for (var index = 0; index < count; index++)
        {
            corners[index].ReserveCost ??= ReserveCostAt(corners[index], Unrefined);
            Consider(index, corners[index]);
        }

        for (var index = 0; index < count; index++)
        {
            var (start, end) = (corners[index], corners[(index + 1) % count]);
            for (var step = 0; step < MostCuts && Math.Max(Earned(best, start), Earned(best, end)) > most; step++)
            {
                var (rise, fall) = (Earned(start, end) - Earned(start, start), Earned(end, start) - Earned(end, end));
                var share = (Earned(end, start) - Earned(start, start)) / (rise + fall);
                var worthwhile = most + (precision * start.ReserveCost!.Value.At(start.Inertia, start.Damping));
                if (rise <= 0 || fall <= 0 || share is not (> 0 and < 1) || Earned(start, start) + (share * rise) <= worthwhile)
                {
                    break;
                }

                var middle = start.Toward(end, share);
                middle.ReserveCost = ReserveCostAt(middle, Unrefined);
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
        double Earned(in Corner tangentAt, in Corner share) =>
            gain.At(share.Inertia, share.Damping) - tangentAt.ReserveCost!.Value.At(share.Inertia, share.Damping);

        void Consider(int index, in Corner share) =>
            (bestIndex, best, most) = Earned(share, share) is var earned && earned > most ? (index, share, earned) : (bestIndex, best, most);
    }

    private Tangent ReserveCostAt(in Corner share, double within)
    {
        var (upCost, downCost) = (resource.ReserveUpCost, resource.ReserveDownCost);
        var up = upCost > 0 ? gauges[Means.HeadroomUp].TangentAt(share.Inertia, share.Damping, within) : default;
        var down = downCost > 0 ? gauges[Means.HeadroomDown].TangentAt(share.Inertia, share.Damping, within) : default;
        return new((upCost * up.PerInertia) + (downCost * down.PerInertia), (upCost * up.PerDamping) + (downCost * down.PerDamping));
    }

    /// <summary>False where the share overdraws nothing.</summary>
    private bool CutOff(in Corner share)
    {
        for (var index = 0; index < limited.Count; index++)
        {
            if (Fleet.Has(resource, limited[index]) * (1 - Spare) is { } limit &&
                gauges[limited[index]].Cut(share.Inertia, share.Damping, limit, precision) is { } cut)
            {
                Clip(cut, limit * (1 - (2 * precision)));
                return true;
            }
        }

        return false;
    }

    private void Clip(Tangent cut, double level)
    {
        var kept = count < 32 ? stackalloc Corner[count + 2] : new Corner[count + 2];
        var size = 0;
        for (var index = 0; index < count; index++)
        {
            ref readonly var corner = ref corners[index];
            ref readonly var next = ref corners[index + 1 == count ? 0 : index + 1];
            var (over, nextOver) = (cut.At(corner.Inertia, corner.Damping) - level, cut.At(next.Inertia, next.Damping) - level);
            if (over <= 0 && size < kept.Length)
            {
                kept[size++] = corner;
            }

            // From the nearer corner, which keeps the digits of a small resource whose bounds are wide.
            if (((over < 0 && nextOver > 0) || (over > 0 && nextOver < 0)) && size < kept.Length)
            {
                kept[size++] = Math.Abs(over) < Math.Abs(nextOver) ? corner.Toward(next, over / (over - nextOver)) : next.Toward(corner, nextOver / (nextOver - over));
            }
        }

        corners = size > corners.Length ? new Corner[size + (size / 2)] : corners;
        kept[..size].CopyTo(corners);
        count = size;
    }

    private record struct Corner(double Inertia, double Damping)
    {
        public Tangent? ReserveCost { get; set; }

        public bool IsSafe { get; set; }

        public readonly Corner Toward(in Corner other, double share) =>
            new(Inertia + (share * (other.Inertia - Inertia)), Damping + (share * (other.Damping - Damping)));
    }
}
