using Dvpp.Core.Estimation;
using DvppService.Estimates.Recordings;
using DvppService.Requests;
using DvppService.Tables;

namespace DvppService.Estimates;

/// <summary>An estimate from the bytes that were sent: what the route and the command share.</summary>
internal sealed record EstimateRun(EstimateResponse Response, GridEstimate Estimate)
{
    /// <summary>The name under which a file is sent, and its faults are listed.</summary>
    public const string RecordingName = "recording";

    /// <param name="isJson">Whether the sender says so. Bytes that start with a brace are JSON anyway.</param>
    /// <exception cref="RequestException">A 400 or 413 for faulty input, and a 422 where the recording gives no
    /// estimate.</exception>
    public static EstimateRun Of(
        ReadOnlyMemory<byte> bytes, bool isJson, Func<string, IEnumerable<string?>> parameters, CancellationToken cancellation)
    {
        ReadOnlySpan<byte> marksAndSpace = [0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, 9, 10, 13, 32];
        isJson |= bytes.Span.TrimStart(marksAndSpace) is [(byte)'{', ..];
        var request = EstimateParameters.Read(parameters, isJson ? StrictJson.Draft<EstimateRequest>(bytes.Span) : null);
        var source = Load(bytes, isJson, request, cancellation);
        var fromS = request.FromS ?? Seconds("from", request.From, source, double.NegativeInfinity);
        var toS = request.ToS ?? Seconds("to", request.To, source, fromS ?? double.NegativeInfinity);
        var outcome =
            GridEstimator.Estimate(source.Recording, (request with { FromS = fromS, ToS = toS }).ToKnownEvent(), cancellation);
        return outcome.IsAnswered
            ? new(EstimateResponse.From(outcome.Estimate, source, request.Scale()), outcome.Estimate)
            : throw new RequestException(Problem.NoAnswer(outcome.Refusal.Message, EstimateResponse.CodeOf(outcome.Refusal))
                with
            { Warnings = source.Warnings.Count > 0 ? source.Warnings : null });
    }

    private static LoadedRecording Load(ReadOnlyMemory<byte> bytes, bool isJson, EstimateRequest request,
        CancellationToken cancellation)
    {
        var name = isJson ? "samples" : RecordingName;
        try
        {
            return !isJson ? RecordingCsv.Read(bytes, request, cancellation)
                : request.Samples is { } samples ? LoadedRecording.Of(samples, request)
                : throw new TableException("Is required in a JSON body. Or send the recording itself as CSV.");
        }
        catch (TableException fault)
        {
            throw new RequestException(Problem.Invalid(name, fault.Message));
        }
    }

    private static double? Seconds(string name, string? time, LoadedRecording source, double afterS) => time is null ? null
        : source.Clock?.SecondsAt(time, afterS) ?? throw new RequestException(Problem.Invalid(name, source.Clock is null
            ? $"The recording has no times of day. Give {name}S in its own seconds."
            : $"Must be a time such as 14:05:30, with a date before it if the recording has dates, not "
                + $"'{Wording.Excerpt(time)}'. For seconds, give {name}S."));
}
