using System.Net.Sockets;
using System.Text.Json;
using Microsoft.AspNetCore.Connections;

namespace DvppService.Hosting;

/// <summary>The failures to start that are the operator's to mend. They get one line and no stack trace.</summary>
internal static class StartFaults
{
    /// <summary>EX_CONFIG of sysexits.h.</summary>
    public const int ExitCode = 78;

    public static Func<string[], Task<int>> Reporting(Func<string[], Task<int>> serve) => async args =>
    {
        try
        {
            return await serve(args);
        }
        catch (Exception exception) when (Explain(exception) is { } message)
        {
            await Console.Error.WriteLineAsync($"dvpp: {message}");
            return ExitCode;
        }
    };

    public static string? Explain(Exception exception) => exception switch
    {
        SettingsException => exception.Message,
        IOException { InnerException: AddressInUseException } => $"{exception.Message} Choose another with --urls.",
        SocketException when IsFromBinding(exception) => $"Cannot listen there: {exception.Message}. Choose another with --urls.",
        FormatException or InvalidOperationException or ArgumentException when IsFromBinding(exception) =>
            $"The address or its certificate cannot be used. {exception.Message.ReplaceLineEndings(" ")}",
        InvalidDataException { InnerException.InnerException: JsonException cause } => $"{exception.Message} {cause.Message}",
        _ => null,
    };

    // Kestrel has no exception type of its own for an address that it cannot parse or bind.
    private static bool IsFromBinding(Exception exception) =>
        exception.StackTrace?.Contains("KestrelServerImpl.BindAsync", StringComparison.Ordinal) == true;
}
