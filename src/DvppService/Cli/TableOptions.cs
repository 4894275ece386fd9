using System.CommandLine;
using System.Text.Json;
using DvppService.Studies;
using DvppService.Tables;

namespace DvppService.Cli;

/// <summary>The options --fleet and --forecast, with those that settle an ambiguous CSV file.</summary>
internal sealed class TableOptions
{
    private readonly Option<string?> fleet = new("--fleet") { Description = StudyTables.FleetHelp, HelpName = "file" };
    private readonly Option<string?> forecast = new("--forecast") { Description = StudyTables.ForecastHelp, HelpName = "file" };
    private readonly CsvFlags csv;

    /// <summary>Adds the options to the command.</summary>
    public TableOptions(Command command)
    {
        command.Options.Add(fleet);
        command.Options.Add(forecast);
        csv = new CsvFlags(command);
    }

    public async Task<StudyTables> ReadAsync(ParseResult parsed, CancellationToken cancellation)
    {
        return new(await ReadFileAsync(fleet), await ReadFileAsync(forecast), csv.Read(parsed));

        async Task<byte[]?> ReadFileAsync(Option<string?> option) =>
            parsed.GetValue(option) is { } path ? await CommandFiles.ReadAsync(path, cancellation) : null;
    }
}

/// <summary>--encoding, --delimiter and the like, also under the spelling that the API and its messages use.</summary>
internal sealed class CsvFlags
{
    private readonly Dictionary<string, Option<string?>> options = [];

    /// <summary>Adds the options to the command.</summary>
    public CsvFlags(Command command)
    {
        foreach (var (name, help) in CsvOptions.Parameters)
        {
            var dashed = JsonNamingPolicy.KebabCaseLower.ConvertName(name);
            options[name] = new($"--{dashed}", dashed == name ? [] : [$"--{name}"]) { Description = help, HelpName = "value" };
            command.Options.Add(options[name]);
        }
    }

    public CsvOptions Read(ParseResult parsed) => CsvOptions.From(name => parsed.GetValue(options[name]));
}
