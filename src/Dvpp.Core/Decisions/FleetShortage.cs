using Dvpp.Core.Allocation;
using Dvpp.Core.Frequency;

namespace Dvpp.Core.Decisions;

/// <summary>Says why a fleet cannot deliver a setting.</summary>
internal static class FleetShortage
{
    public static IReadOnlyList<Blocker> Of(Fleet fleet, Gauges gauges)
    {
        var setting = gauges.Trial.Setting;
        Blocker[] outside =
        [
            .. OutsideBounds(BlockingCause.FleetInertia, setting.Inertia, fleet.Inertia),
            .. OutsideBounds(BlockingCause.FleetDamping, setting.Damping, fleet.Damping),
        ];
        if (outside.Length > 0)
        {
            return outside;
        }

        if (new Allocator(fleet, gauges, setting, Gauges.All).Overdrawn() is not { } together)
        {
            Setting[] least =
                [.. fleet.Resources.Select(static resource => new Setting(resource.Inertia.Min, resource.Damping.Min))];
            return [.. Assessor.Duties(gauges, fleet.Resources, least).SelectMany(static duty => duty.Excesses())];
        }

        // A means is to blame where it blocks alone. Where none does, all that the nearest split overdraws are.
        Blocker[] alone =
        [
            .. from means in Gauges.All
               let allocator = new Allocator(fleet, gauges, setting, [means])
               where allocator.Shortfall > 0
               select Lack(fleet, gauges, means, allocator.Overdrawn() ?? together),
        ];
        var lacks = alone.Length > 0 ? alone : [.. Gauges.All.Select(means => Lack(fleet, gauges, means, together))];
        return lacks.Where(static lack => lack.Needed > lack.Available).DefaultIfEmpty(lacks[0]).ToList();
    }

    public static BlockingCause CauseOf(Means means) => means switch
    {
        Means.HeadroomUp => BlockingCause.HeadroomUp,
        Means.HeadroomDown => BlockingCause.HeadroomDown,
        Means.EnergyUp => BlockingCause.EnergyUp,
        _ => BlockingCause.EnergyDown,
    };

    private static IEnumerable<Blocker> OutsideBounds(BlockingCause cause, double amount, Interval bounds) =>
        Allocator.IsWithin(amount, bounds) ? [] : [new Blocker(cause, amount, Math.Clamp(amount, bounds.Min, bounds.Max))];

    /// <summary>
    /// What the fleet has, and that plus what a split overdraws: enough if added where it is short, though maybe not the least.
    /// </summary>
    private static Blocker Lack(Fleet fleet, Gauges gauges, Means means, Setting[] shares)
    {
        var (available, lacking) = (0.0, 0.0);
        foreach (var (kind, share) in fleet.Kinds.Zip(shares))
        {
            if (Fleet.Has(kind.Resource, means) is { } has)
            {
                available += kind.Count * has;
                lacking += kind.Count * Math.Max(0, gauges[means].Measure(share.Inertia, share.Damping) - has);
            }
        }

        return new Blocker(CauseOf(means), available + lacking, available);
    }
}
