using DvppService.Decisions;
using DvppService.Requests;
using DvppService.Tables;

namespace DvppService.Markets;

/// <summary>A schedule for a spreadsheet. A period with no answer has one row, with empty figures and its reason.</summary>
internal static class ScheduleCsv
{
    private static readonly (string Name, Func<PeriodResponse, object?> Cell)[] PlantColumns =
    [
        ("inertia", period => period.Decision?.Requirement.Inertia),
        ("damping", period => period.Decision?.Requirement.Damping),
        ("reserveUp", period => period.Decision?.Reserves.Up),
        ("reserveDown", period => period.Decision?.Reserves.Down),
        ("firmUp", period => period.FirmUp),
        ("firmDown", period => period.FirmDown),
        ("energyUp", period => period.Decision?.Reserves.EnergyUp),
        ("energyDown", period => period.Decision?.Reserves.EnergyDown),
        ("cost", period => period.Cost),
        ("payment", period => period.Payment),
        ("inertiaPrice", period => period.Decision?.Prices?.Inertia),
        ("dampingPrice", period => period.Decision?.Prices?.Damping),
        ("breachProbability", period => period.Decision?.Risk.BreachProbability),
    ];

    private static readonly (string Name, Func<AllocationResponse, double, object?> Cell)[] ShareColumns =
    [
        ("id", (share, _) => share.Id),
        ("inertia", (share, _) => share.Inertia),
        ("damping", (share, _) => share.Damping),
        ("reserveUp", (share, _) => share.ReserveUp),
        ("reserveDown", (share, _) => share.ReserveDown),
        ("energyUp", (share, _) => share.EnergyUp),
        ("energyDown", (share, _) => share.EnergyDown),
        ("freeUp", (share, _) => share.FreeUp),
        ("freeDown", (share, _) => share.FreeDown),
        ("cost", (share, hours) => share.Cost * hours),
        ("payment", (share, hours) => share.Payment * hours),
        ("inertiaConstantS", (share, _) => share.SetPoints?.InertiaConstantS),
        ("droopPercent", (share, _) => share.SetPoints?.DroopPercent),
        ("droopFactor", (share, _) => share.SetPoints?.DroopFactor),
        ("droopThousandths", (share, _) => share.SetPoints?.DroopThousandths),
    ];

    public static string ByPeriod(ScheduleResponse schedule) => CsvWriter.Write(
        Header(PlantColumns.Select(column => column.Name)),
        schedule.Periods!.Select(period => Row(schedule, period, PlantColumns.Select(column => column.Cell(period)))));

    public static string ByResource(ScheduleResponse schedule) => CsvWriter.Write(
        Header(ShareColumns.Select(column => column.Name)),
        from period in schedule.Periods!
        from share in (period.Decision?.Allocations ?? []).DefaultIfEmpty()
        select Row(schedule, period, ShareColumns.Select(column => share is null ? null : column.Cell(share, period.Hours()))));

    private static string[] Header(IEnumerable<string> figures) =>
        ["start", "durationS", "units", "answered", .. figures, "warnings", "problem"];

    private static object?[] Row(ScheduleResponse schedule, PeriodResponse period, IEnumerable<object?> figures) =>
    [
        period.Start, period.DurationS, ApiJson.Name(schedule.Units), period.Decision is not null, .. figures,
        string.Join(
            ' ', (period.Decision?.Warnings ?? period.Problem?.Warnings ?? []).Select(warning => warning.Code).Distinct()),
        period.Problem?.Detail,
    ];
}
