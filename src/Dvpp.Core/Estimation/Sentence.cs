using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Dvpp.Core.Estimation;

/// <summary>
/// An interpolated message whose numbers read the same in every culture. Unlike a FormattableString it can span lines.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Sentence(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + formattedCount);

    public void AppendLiteral(string words) => _text.Append(words);

    public void AppendFormatted(string words) => _text.Append(words);

    public void AppendFormatted(double? number, string? format = null) =>
        _text.Append(number?.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
