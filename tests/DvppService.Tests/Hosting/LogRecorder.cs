using System.Threading.Channels;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace DvppService.Tests.Hosting;

internal sealed class LogRecorder : ILogEventSink
{
    private readonly Channel<string> lines = Channel.CreateUnbounded<string>();

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter();
        new RenderedCompactJsonFormatter().Format(logEvent, line);
        lines.Writer.TryWrite(line.ToString());
    }

    /// <summary>
    /// Waits for a line that holds the text, and returns the lines up to it. A request is logged after its answer.
    /// </summary>
    public async Task<IReadOnlyList<string>> ThroughAsync(string text)
    {
        var read = new List<string>();
        while (read.Count == 0 || !read[^1].Contains(text, StringComparison.Ordinal))
        {
            read.Add(await lines.Reader.ReadAsync().AsTask().WaitAsync(Patience.Long));
        }

        return read;
    }
}
