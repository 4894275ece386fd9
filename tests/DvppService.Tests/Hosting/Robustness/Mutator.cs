using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DvppService.Tests.Hosting.Robustness;

/// <summary>Seeded changes to a valid request: mostly to its numbers, sometimes to its shape or its bytes.</summary>
internal sealed class Mutator(int seed)
{
    private static readonly string[] Numbers =
    [
        "0", "-0.0", "1", "-1", "0.5", "1e308", "-1e308", "1.7976931348623157e308", "1e999", "5e-324", "1e-308", "1e-160",
        "1e160", "1e-15", "1e-12", "1e-9", "1e-6", "1e-3", "1e3", "1e6", "1e9", "1e12", "1e15", "2147483648",
        "0.9999999999999999",
    ];

    private static readonly string[] OtherValues =
    [
        "null", "true", "[]", "{}", "[null]", "[[1]]", "\"\"", "\"NaN\"", "\"Infinity\"", "\"1\"", "\"<b>=1+1\\u0000\\n\"",
        "\"9999-12-31T23:59:59-14:00\"", "\"0001-01-01T00:00:00+14:00\"", "\"physical\"", "\"perUnit\"",
    ];

    private readonly Random random = new(seed);

    /// <summary>One to three changes. About half of the results are still valid.</summary>
    public (byte[] Body, string Changes) Mutate(JsonNode valid)
    {
        var request = valid.DeepClone();
        var changes =
            string.Join("; ", Enumerable.Range(0, random.Next(3) == 0 ? random.Next(2, 4) : 1).Select(_ => Change(request)));
        var body = Encoding.UTF8.GetBytes(request.ToJsonString());
        return random.Next(25) == 0 ? (Damage(body), $"{changes}; damaged bytes") : (body, changes);
    }

    /// <summary>A body that is never valid.</summary>
    public byte[] Damage(byte[] body) => random.Next(5) switch
    {
        0 => body[..random.Next(Math.Max(0, Array.LastIndexOf(body, (byte)'}')))],
        1 => [.. Enumerable.Repeat((byte)'[', 5000)],
        2 => [.. "{\"unknown\":1,"u8, .. body[1..]],
        3 => [.. "{\"\\ud800\":\""u8, 0xFF, 0xC0, .. "\","u8, .. body[1..]],
        _ => [.. body, .. body],
    };

    private static IEnumerable<JsonNode> Children(JsonNode node) =>
        (node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? []).OfType<JsonNode>();

    private string Change(JsonNode request)
    {
        // A walk down from the root gives the grid's five numbers as much attention as a fleet's fifty.
        var target = request;
        while (Children(target).ToList() is { Count: > 0 } children && (target == request || random.Next(12) > 0))
        {
            target = children[random.Next(children.Count)];
        }

        if (target == request)
        {
            return "nothing left";
        }

        var path = target.GetPath();
        var roll = random.Next(20);
        if (roll < 2)
        {
            _ = target.Parent is JsonArray list
                ? list.Remove(target)
                : target.Parent!.AsObject().Remove(target.GetPropertyName());
            return $"{path} removed";
        }

        var value = Replacement(target, roll);
        target.ReplaceWith(value);
        return $"{path} = {value?.ToJsonString() ?? "null"}";
    }

    private JsonNode? Replacement(JsonNode target, int roll)
    {
        if (target is JsonArray { Count: > 0 } list && roll > 10)
        {
            return new JsonArray([.. list.Reverse().Append(list[0]).Select(item => item?.DeepClone())]);
        }

        if (target.GetValueKind() != JsonValueKind.Number || roll < 4)
        {
            return JsonNode.Parse(OtherValues[random.Next(OtherValues.Length)]);
        }

        var decades = roll < 14 ? 6 : 0.5;
        var scaled = (double)target * Math.Pow(10, decades * ((2 * random.NextDouble()) - 1));
        return roll < 11 || !double.IsFinite(scaled) ? JsonNode.Parse(Numbers[random.Next(Numbers.Length)]) : scaled;
    }
}
