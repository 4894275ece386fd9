using System.CommandLine;

namespace DvppService.Cli;

internal static class CommandLine
{
    public static Task<int> RunAsync(string[] args, Func<string[], Task<int>> serve, Func<Command[]> commands) => serve(args);
}
