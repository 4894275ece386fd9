using System.Globalization;

namespace DvppService.Tables;

/// <summary>
/// The cells of a row by column name. An empty cell and an absent column give null. A cell that cannot be read gives null too,
/// and a fault that the table throws with the rest.
/// </summary>
internal sealed class TableRow(Table table, int line, string[] cells)
{
    private static readonly string[] InstantFormats =
    [
        .. from time in new[] { "HH:mm:ss.FFFFFFF", "HH:mm" }
           from offset in new[] { "zzz", "zz", "'Z'", "'UTC'" }
           select $"yyyy-MM-dd'T'{time}{offset}",
    ];

    public int Line => line;

    /// <summary>With accents composed, so that a name is the same whichever system saved it.</summary>
    public string? Text(string column, bool required = false)
    {
        var cell = table.Header.PlaceOf(column) is { } place && place < cells.Length ? cells[place] : "";
        if (cell == "" && required)
        {
            Fault(column, "The cell is empty, and a value is required.");
        }

        return cell == "" ? null : cell.Replace('\uFFFE', '\uFFFD').Normalize();
    }

    public double? Number(string column, bool required = false)
    {
        if (Text(column, required) is not { } cell)
        {
            return null;
        }

        if (table.Numbers.TryRead(cell, out var value))
        {
            return value;
        }

        Fault(column, table.Numbers.Explain(cell));
        return null;
    }

    /// <summary>An ISO 8601 date and time with its offset from UTC. A space may stand for the T.</summary>
    public DateTimeOffset? Instant(string column, bool required = false)
    {
        if (Text(column, required) is not { } cell)
        {
            return null;
        }

        var joined = cell.Length > 10 && cell[10] == ' ' ? $"{cell[..10]}T{cell[11..]}" : cell;
        var iso = joined.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        if (DateTimeOffset.TryParseExact(
            iso, InstantFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant))
        {
            return instant;
        }

        Fault(column, $"{TableFault.Quote(cell)} is not a date and time with its offset, such as 2030-01-31T14:00+01:00.");
        return null;
    }

    public bool? Flag(string column, bool required = false)
    {
        var cell = Text(column, required);
        bool? flag = cell?.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "Y" or "1" => true,
            "FALSE" or "NO" or "N" or "0" => false,
            _ => null,
        };
        if (cell is not null && flag is null)
        {
            Fault(column, $"{TableFault.Quote(cell)} is neither true nor false.");
        }

        return flag;
    }

    /// <summary>Notes a fault of this row, under the column's name as the file spells it.</summary>
    public void Fault(string? column, string cause)
    {
        var place = column is null ? null : table.Header.PlaceOf(column);
        table.Add(new(line, place is null ? column : table.Header.Headings[place.Value].Text, cause));
    }
}
