using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace DvppService.Requests;

/// <summary>How every contract is written: camelCase, enums by name, and absent values left out.</summary>
internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Indented { get; } = new(Options) { WriteIndented = true, NewLine = "\n" };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;

        // As ASP.NET Core does by default: this JSON is never set inside a page, and a message must be readable from curl.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { PutInheritedFieldsFirst } };
        return options;
    }

    /// <summary>The name of an enum value as it stands in JSON.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static void PutInheritedFieldsFirst(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.Order == 0))
        {
            for (var owner = type.Type; owner is not null && owner != property.DeclaringType; owner = owner.BaseType)
            {
                property.Order--;
            }
        }
    }
}
