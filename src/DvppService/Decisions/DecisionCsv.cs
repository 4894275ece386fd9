using DvppService.Requests;
using DvppService.Tables;

namespace DvppService.Decisions;

/// <summary>A decision for a spreadsheet: a row for each resource. Without a fleet, one row with no id is the plant's.</summary>
internal static class DecisionCsv
{
    private static readonly string[] Header =
    [
        "id", "units", "inertia", "damping", "reserveUp", "reserveDown", "energyUp", "energyDown",
        "freeUp", "freeDown", "cost", "payment", "inertiaConstantS", "droopPercent", "droopFactor", "droopThousandths",
    ];

    public static string Write(DecisionResponse decision) =>
        CsvWriter.Write(Header, decision.Allocations?.Select(share => Row(decision, share)) ?? [PlantRow(decision)]);

    private static object?[] Row(DecisionResponse decision, AllocationResponse share) =>
    [
        share.Id, ApiJson.Name(decision.Units), share.Inertia, share.Damping, share.ReserveUp, share.ReserveDown,
        share.EnergyUp, share.EnergyDown, share.FreeUp, share.FreeDown, share.Cost, share.Payment,
        share.SetPoints?.InertiaConstantS, share.SetPoints?.DroopPercent, share.SetPoints?.DroopFactor,
        share.SetPoints?.DroopThousandths,
    ];

    private static object?[] PlantRow(DecisionResponse decision)
    {
        var (plant, reserves) = (decision.Requirement, decision.Reserves);
        object?[] cells =
        [
            null, ApiJson.Name(decision.Units), plant.Inertia, plant.Damping, reserves.Up, reserves.Down,
            reserves.EnergyUp, reserves.EnergyDown,
        ];
        Array.Resize(ref cells, Header.Length);
        return cells;
    }
}
