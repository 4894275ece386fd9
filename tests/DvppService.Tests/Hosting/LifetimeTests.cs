using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace DvppService.Tests.Hosting;

public sealed class LifetimeTests
{
    [Fact]
    public async Task SIGTERM_lets_a_request_in_flight_get_its_decision_and_then_exits_with_0()
    {
        await using var service = await ServiceProcess.StartAsync();
        using var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, service.Client.BaseAddress!.Port);
        var stream = connection.GetStream();
        using var answer = new StreamReader(stream);
        await stream.WriteAsync(Encoding.ASCII.GetBytes(string.Create(
            CultureInfo.InvariantCulture,
            $"POST /v1/decisions HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n" +
            $"Content-Length: {PaperCase.Request.Length}\r\nExpect: 100-continue\r\n\r\n")));
        Assert.Equal("HTTP/1.1 100 Continue", await answer.ReadLineAsync());

        await service.TerminateAsync();
        await stream.WriteAsync(PaperCase.Request);

        var text = await answer.ReadToEndAsync().WaitAsync(Patience.Long);
        Assert.Contains("HTTP/1.1 200 OK", text);
        Assert.Contains("\"inertia\":19.85", text);
        Assert.Equal((0, ""), await service.ExitAsync());
    }

    [Theory]
    [InlineData("5000")]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("ftp://127.0.0.1:0")]
    public async Task An_address_that_is_none_is_one_line_and_exit_code_78(string address)
    {
        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() => ServiceProcess.StartAsync($"--urls={address}"));

        Assert.Matches(@"Exit code 78: dvpp: The address [^\n]*\n$", failure.Message);
    }

    [Fact]
    public async Task A_port_in_use_is_one_line_and_exit_code_78()
    {
        using var occupant = new TcpListener(IPAddress.Loopback, 0);
        occupant.Start();

        var failure = await Assert.ThrowsAsync<InvalidOperationException>(
            () => ServiceProcess.StartAsync($"--urls=http://{occupant.LocalEndpoint}"));

        Assert.Matches(@"Exit code 78: dvpp: [^\n]*already in use[^\n]*--urls\.\r?\n$", failure.Message);
    }
}
