using DvppService.Requests;
using DvppService.Tables;

namespace DvppService.Studies;

/// <summary>A fleet and a forecast as CSV files, which take the place of a study's own.</summary>
internal sealed record StudyTables(byte[]? Fleet, byte[]? Forecast, CsvOptions Options)
{
    public const string FleetName = "fleet";
    public const string ForecastName = "forecast";
    public const string FleetHelp = "The fleet as CSV, a row for each resource, in place of the study's resources.";
    public const string ForecastHelp = "The forecast as CSV, a row for each disturbance, in place of the study's disturbances.";

    private const string ResourcesPath = "resources";
    private const string DisturbancesPath = "forecast.disturbances";

    public static bool Suit<TRequest>() => typeof(TRequest).IsAssignableTo(typeof(StudyRequest));

    /// <summary>The request must be of a type that they <see cref="Suit"/>. A fault in a row will name the row's line.</summary>
    public Draft<TRequest> AddTo<TRequest>(Draft<TRequest> draft)
    {
        var (study, faults) = ((StudyRequest)(object)draft.Value!, draft.Faults);
        var options = Options with { PerUnit = Enum.IsDefined(study.Units) ? study.Units == UnitSystem.PerUnit : null };
        var isUnreadable = false;
        if (Fleet is not null)
        {
            faults.ForgetMissing(ResourcesPath);
            if (Read(FleetName, () => FleetCsv.Read(Fleet, options)) is { } fleet)
            {
                Note(FleetName, ResourcesPath, fleet.Lines, fleet.UnknownColumns, StudyBasis.MostResources);
                study = study with { Resources = fleet.Items };
            }
        }

        if (Forecast is not null)
        {
            faults.ForgetMissing(ForecastName);
            if (Read(ForecastName, () => ForecastCsv.Read(Forecast, options)) is { } forecast)
            {
                Note(ForecastName, DisturbancesPath, forecast.Lines, forecast.UnknownColumns, ForecastContract.MostDisturbances);
                var windowS = forecast.WindowS ?? study.Forecast.WindowS;
                study = study with { Forecast = study.Forecast with { Disturbances = forecast.Items, WindowS = windowS } };
            }
        }

        return isUnreadable
            ? throw new RequestException(Problem.Invalid(faults))
            : draft with { Value = (TRequest)(object)study };

        TTable? Read<TTable>(string file, Func<TTable> read)
            where TTable : class
        {
            try
            {
                return read();
            }
            catch (TableException unreadable)
            {
                isUnreadable = true;
                foreach (var fault in unreadable.Faults)
                {
                    faults.Add(file, fault.Message);
                }

                return null;
            }
        }

        void Note(string file, string path, IReadOnlyList<int> lines, IReadOnlyList<string> unknownColumns, int mostRows)
        {
            if (lines.Count > mostRows)
            {
                throw new RequestException(Problem.TooManyEntries(path, mostRows));
            }

            faults.Locate(path, row => $"Line {lines[row]} of the {file} file");
            if (unknownColumns.Count > 0)
            {
                var names = Wording.Excerpt(
                    Wording.List(unknownColumns.Select(name => TableFault.Quote(name)), "and"), longest: 400);
                var unused = new Warning("unusedColumns", $"The {file} file has columns that are not used: {names}.");
                study = study with { FileWarnings = [.. study.FileWarnings, unused] };
            }
        }
    }
}
