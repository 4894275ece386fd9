using System.CommandLine;
using System.Diagnostics;
using System.Text;
using DvppService.Cli;

namespace DvppService.Tests;

/// <summary>What a command printed, and how it ended.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Error)
{
    /// <summary>In this process, which is quick: <c>CommandRun.OfAsync(DecisionFeature.Commands(), "decide", path)</c>.</summary>
    public static async Task<CommandRun> OfAsync(IEnumerable<Command> commands, params string[] args)
    {
        using StringWriter output = new(), error = new();
        var streams = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            ProcessTerminationTimeout = null,
            EnableDefaultExceptionHandler = false,
        };
        return new(await CommandLine.InvokeAsync(args, commands, streams), output.ToString(), error.ToString());
    }

    /// <summary>As the real program, with the given standard input.</summary>
    public static async Task<CommandRun> OfProgramAsync(string input, params string[] args)
    {
        using var program = Process.Start(new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        var (output, error) = (program.StandardOutput.ReadToEndAsync(), program.StandardError.ReadToEndAsync());
        await program.StandardInput.WriteAsync(input);
        program.StandardInput.Close();
        await program.WaitForExitAsync();
        return new(program.ExitCode, await output, await error);
    }
}
