using DvppService.Decisions;
using DvppService.Hosting;
using DvppService.Plants.Storage;

namespace DvppService.Plants;

/// <summary>A status, with what it rests on.</summary>
/// <param name="NextChange">Past this moment, time alone may have changed it.</param>
internal sealed record Judgement(PlantStatus Status, long InputRevision, long LastNumber, DateTime NextChange)
{
    public bool Covers(PlantHead head) => InputRevision >= head.InputRevision && LastNumber >= head.LastNumber;
}

/// <summary>Works a plant's status out afresh from the database. No status is ever stored, so none can be out of date.</summary>
internal sealed class StatusReader(PlantStore store, DecisionLog log, ComputeGate gate, TimeProvider time)
{
    public async Task<Judgement> ReadAsync(string id, CancellationToken cancellation)
    {
        var snapshot = await store.SnapshotAsync(id, cancellation) ?? throw PlantRoutes.NoPlant(id);
        var plant = snapshot.Plant;
        var row = plant.StandingNumber is { } number ? await log.FindAsync(id, number, cancellation) : null;
        var (situation, standing) = (new Situation(snapshot, time.Stamp()), row is null ? null : StandingDecision.Read(row));
        var lane = situation.Study is { } study ? DecideOperation.Instance.LaneFor(study) : Lane.Small;
        var status = await gate.RunAsync(lane, token => StatusJudge.Judge(situation, standing, token), cancellation);
        return new(status, plant.InputRevision, plant.LastNumber, situation.NextChange());
    }
}
