using System.CommandLine;
using System.Security.Cryptography;

namespace DvppService.Hosting;

internal static class NewKeyCommand
{
    private const int HexDigits = 48;

    public static Command Create()
    {
        var command = new Command("new-key", "Print a new random API key, for Dvpp:Access:ApiKeys:<name>:Key.");
        command.SetAction(parsed =>
            parsed.InvocationConfiguration.Output.WriteLine(RandomNumberGenerator.GetHexString(HexDigits, lowercase: true)));
        return command;
    }
}
