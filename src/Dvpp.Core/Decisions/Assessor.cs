using System.Globalization;
using Dvpp.Core.Allocation;
using Dvpp.Core.Frequency;
using Dvpp.Core.WorstCase;

namespace Dvpp.Core.Decisions;

/// <summary>Judges settings on the grids that an inquiry knows. It trusts nothing that selection or the LP found.</summary>
internal static class Assessor
{
    /// <summary>How closely the shares must add up to the setting: a tenth of the margin that selection leaves.</summary>
    private const double SumWithin = 1e-9;

    /// <summary>The verdict on the plant's total, with its cheapest split where there is a fleet that can deliver it.</summary>
    public static Assessment Judge(Inquiry inquiry, Setting setting)
    {
        if (inquiry.Fleet is not { } fleet)
        {
            return Verdict(inquiry.GaugesAt(setting), []);
        }

        var allocator = inquiry.AllocatorAt(setting);
        var gauges = allocator.Gauges;
        if (!gauges.Trial.IsStable)
        {
            return Verdict(gauges, []);
        }

        if (allocator.Shortfall > 0)
        {
            return Verdict(gauges, []) with { IsDeliverable = false, Blockers = FleetShortage.Of(fleet, gauges) };
        }

        var split = allocator.Cheapest();
        var duties = Duties(gauges, fleet.Resources, fleet.Spread(split.Shares));
        CheckSplit(setting, allocator.Total(split.Shares), duties);
        return Verdict(gauges, duties) with { IsDeliverable = true, Dispatch = DispatchOf(inquiry, split.Prices, duties) };
    }

    /// <summary>The verdict on given shares.</summary>
    public static Assessment Judge(Inquiry inquiry, IReadOnlyList<Setting> shares)
    {
        var gauges = inquiry.GaugesAt(Setting.Sum(shares));
        if (!gauges.Trial.IsStable || shares.Count == 0)
        {
            return Verdict(gauges, []);
        }

        var duties = Duties(gauges, inquiry.Study.Resources, shares);
        Blocker[] excesses = [.. duties.SelectMany(static duty => duty.Excesses())];
        return Verdict(gauges, duties) with
        {
            IsDeliverable = excesses.Length == 0 && Array.TrueForAll(duties, static duty => duty.IsWithinBounds),
            Blockers = excesses,
        };
    }

    public static Duty[] Duties(Gauges gauges, IReadOnlyList<Resource> resources, IReadOnlyList<Setting> shares)
    {
        // A gauge learns as it is read. Reading all shares first, in an order of their own, keeps the resources' order out of it.
        var sorted = shares.ToArray();
        Array.Sort(sorted, static (first, second) => (first.Inertia, first.Damping).CompareTo((second.Inertia, second.Damping)));
        Array.ForEach(sorted, share => Draws(gauges, share));
        return [.. resources.Zip(shares, (resource, share) =>
        {
            var draws = Draws(gauges, share);
            return new Duty(resource, share, draws.Up, draws.Down, draws.EnergyUp, draws.EnergyDown);
        })];
    }

    public static bool IsSecure(Trial trial, WorstCases worst) => trial.IsStable && (trial.Criterion.Policy == Policy.RiskBased
        ? trial.Breaches.AreAccepted
        : Criterion.Metrics.All(metric => worst.Of(metric).IsWithinLimit));

    private static Assessment Verdict(Gauges gauges, Duty[] duties)
    {
        var trial = gauges.Trial;
        var worst = trial.WorstCases();
        var reserves = trial.IsStable ? ReservesOf(gauges, duties) : null;
        return new Assessment(trial.Setting, IsSecure(trial, worst), trial.IsStable, worst, trial.Breaches.Risk(), reserves)
        {
            Duties = duties,
        };
    }

    private static Reserves ReservesOf(Gauges gauges, Duty[] duties)
    {
        var whole = Draws(gauges, gauges.Trial.Setting);
        return duties.Length == 0 ? whole : whole with
        {
            Up = Sum(static duty => duty.ReserveUp),
            Down = Sum(static duty => duty.ReserveDown),
            EnergyUp = gauges.MeasuresEnergy ? Sum(static duty => duty.EnergyUp ?? 0) : null,
            EnergyDown = gauges.MeasuresEnergy ? Sum(static duty => duty.EnergyDown ?? 0) : null,
        };

        double Sum(Func<Duty, double> amount) => OrderFreeSum(Array.ConvertAll(duties, duty => amount(duty)));
    }

    private static Reserves Draws(Gauges gauges, Setting share)
    {
        var (up, down) = (Draw(Means.HeadroomUp), Draw(Means.HeadroomDown));
        return new Reserves(up, down, up, down)
        {
            EnergyUp = gauges.MeasuresEnergy ? Draw(Means.EnergyUp) : null,
            EnergyDown = gauges.MeasuresEnergy ? Draw(Means.EnergyDown) : null,
        };

        double Draw(Means means) => share == default ? 0 : gauges[means].Measure(share.Inertia, share.Damping);
    }

    private static Dispatch DispatchOf(Inquiry inquiry, Tangent prices, Duty[] duties)
    {
        var shares = Array.ConvertAll(duties, duty => new Share(
            duty,
            (duty.Resource.InertiaCost * duty.Setting.Inertia) + (duty.Resource.DampingCost * duty.Setting.Damping) +
                (duty.Resource.ReserveUpCost * duty.ReserveUp) + (duty.Resource.ReserveDownCost * duty.ReserveDown),
            prices.At(duty.Setting.Inertia, duty.Setting.Damping) + 0.0,
            Controllers.SetPointsOf(duty, inquiry.Study.Grid.NominalFrequencyHz)));
        var cost = OrderFreeSum(Array.ConvertAll(shares, static share => share.Cost));

        // Adding 0 turns a negative zero into a plain one.
        return new Dispatch(cost, new Prices(prices.PerInertia + 0.0, prices.PerDamping + 0.0), shares)
        {
            Rounded = Controllers.CheckRounded(inquiry, shares),
        };
    }

    private static double OrderFreeSum(double[] amounts)
    {
        Array.Sort(amounts);
        return amounts.Sum();
    }

    private static void CheckSplit(Setting setting, Setting sum, Duty[] duties)
    {
        var overdrawn = duties.Count(static duty => !duty.IsWithinBounds || duty.Excesses().Any());
        if (overdrawn > 0 || !(Math.Abs(sum.Inertia - setting.Inertia) <= SumWithin * setting.Inertia) ||
            !(Math.Abs(sum.Damping - setting.Damping) <= SumWithin * setting.Damping))
        {
            throw new NumericalLimitException(string.Create(
                CultureInfo.InvariantCulture,
                $"The allocation failed the last check: it gives {sum.Inertia:G12} of {setting.Inertia:G12} MW·s and " +
                $"{sum.Damping:G12} of {setting.Damping:G12} MW/Hz, and overdraws {overdrawn} resources."));
        }
    }
}
