using System.Text;
using System.Threading.Channels;
using DvppService.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Trace;

namespace DvppService.Tests.Hosting.Telemetry;

public sealed class TelemetryTests
{
    [Fact]
    public async Task Without_an_endpoint_no_traces_are_collected()
    {
        await using var host = await ProbeHost.StartAsync([]);

        Assert.Null(host.Services.GetService<TracerProvider>());
    }

    [Fact]
    public async Task With_an_endpoint_the_span_of_a_computation_reaches_the_collector()
    {
        var exports = Channel.CreateUnbounded<string>();
        await using var collector = await ProbeHost.StartAsync([], app => app.MapPost("/v1/{signal}", async context =>
        {
            using var protobuf = new StreamReader(context.Request.Body, Encoding.Latin1);
            exports.Writer.TryWrite($"{context.Request.Path} {await protobuf.ReadToEndAsync()}");
        }));
        await using var host = await ProbeHost.StartAsync(
            [$"--OTEL_EXPORTER_OTLP_ENDPOINT={collector.Client.BaseAddress}", "--OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf"],
            app => app.MapGet("/work", (ComputeGate gate) => gate.RunAsync(Lane.Small, _ => 1, default)));

        await host.GetAsync("/work");
        host.Services.GetRequiredService<TracerProvider>().ForceFlush();

        using var patience = new CancellationTokenSource(Patience.Long);
        var export = await exports.Reader.ReadAllAsync(patience.Token)
            .FirstAsync(body => body.Contains("dvpp.lane", StringComparison.Ordinal));
        Assert.StartsWith("/v1/traces", export);
    }

    [Fact]
    public async Task A_path_cannot_put_a_line_break_or_a_terminal_code_into_the_log()
    {
        await using var host = await ProbeHost.StartAsync(["--Dvpp:Logs:Level=Information"]);

        await host.GetAsync("/a%0Ab%1B%5B31m");

        Assert.Contains("\"RequestPath\":\"/a%0Ab%1B", (await host.Logs.ThroughAsync("RequestPath"))[^1]);
    }
}
