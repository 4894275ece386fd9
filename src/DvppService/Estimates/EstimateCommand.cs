using System.CommandLine;
using System.Text.Json;
using DvppService.Cli;
using DvppService.Operations;
using DvppService.Requests;
using DvppService.Studies;

namespace DvppService.Estimates;

/// <summary><c>dvpp estimate</c>, whose options are the route's parameters.</summary>
internal static class EstimateCommand
{
    public static Command Create(string help)
    {
        var file = new Argument<string?>(EstimateRun.RecordingName)
        {
            Description = "A CSV file, or a JSON request with samples. Standard input by default.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("estimate", help) { file };
        var options = EstimateParameters.All.ToDictionary(parameter => parameter.Name, OptionOf);
        options.Values.ToList().ForEach(command.Options.Add);
        var output = new CommandOutput(command, Format.Json, Format.Svg);
        command.SetAction((parsed, cancellation) => output.RunAsync(parsed, async () =>
        {
            var format = output.FormatOf(parsed);
            var bytes = await CommandFiles.ReadAsync(parsed.GetValue(file), cancellation);
            var run = EstimateRun.Of(bytes, isJson: false, name => [parsed.GetValue(options[name])], cancellation);
            if (format is null)
            {
                output.WriteTable(parsed, terminal => Print(terminal, run.Response));
            }
            else if (format == Format.Svg)
            {
                output.Write(parsed, EstimateChart.Of(run));
                CommandOutput.ErrorTerminal(parsed).Warnings(run.Response.Warnings);
            }
            else
            {
                output.WriteJson(parsed, run.Response);
            }

            return ExitCode.Success;
        }));
        return command;
    }

    /// <summary>With dashes, and also as the API and its messages spell it.</summary>
    private static Option<string?> OptionOf(EstimateParameter parameter)
    {
        var dashed = JsonNamingPolicy.KebabCaseLower.ConvertName(parameter.Name);
        return new($"--{dashed}", dashed == parameter.Name ? [] : [$"--{parameter.Name}"])
        {
            Description = parameter.Choices is { } choices ? $"{parameter.Help} One of {Wording.List(choices)}." : parameter.Help,
            HelpName = parameter.IsNumber ? "number" : "value",
        };
    }

    private static void Print(Terminal terminal, EstimateResponse answer)
    {
        var (grid, intervals, observed) = (answer.Grid, answer.Intervals, answer.Observed);
        var scale = new UnitScale(answer.Units, null, grid.NominalFrequencyHz);
        static object?[] Row(string name, double value, IntervalContract? range, string unit) =>
            [name, value, range?.Min, range?.Max, unit];
        terminal.Heading($"The grid without the plant, with {Wording.Number(100 * answer.Confidence)} % intervals");
        terminal.Table(
            ["Parameter", "Estimate", "From", "To", "Unit"],
            [
                Row("inertia", grid.Inertia, intervals.Inertia, scale.Inertia.Symbol),
                Row("damping", grid.Damping, intervals.Damping, scale.Damping.Symbol),
                Row("governorGain", grid.GovernorGain, intervals.GovernorGain, scale.Damping.Symbol),
                Row("governorTimeS", grid.GovernorTimeS, intervals.GovernorTimeS, "s"),
            ]);
        var clock = observed.OnsetTimeOfDay is { } time ? $" ({time})" : "";
        terminal.Line($"Onset at {Wording.Number(Math.Round(observed.OnsetS, 2), 10)} s{clock}, "
            + $"from {Wording.Number(observed.FrequencyBeforeHz, 5)} Hz.");
        terminal.Line(
            $"Observed nadir {Wording.Number(observed.NadirHz, 3)} Hz; RoCoF {Wording.Number(observed.RocofHzPerS, 3)} Hz/s "
            + $"over {Wording.Number(observed.RocofWindowS, 3)} s.");
        terminal.Line($"Fitted to {Wording.Count(answer.Fit.Samples)} samples, with an error of "
            + $"{Wording.Number(1000 * answer.Fit.RmsErrorHz, 3)} mHz rms.");
        terminal.Warnings(answer.Warnings);
    }
}
