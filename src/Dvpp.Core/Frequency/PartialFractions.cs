using System.Globalization;
using MathNet.Numerics;

namespace Dvpp.Core.Frequency;

/// <summary>
/// Factors a stable denominator and turns transfer functions over it into step responses. Poles that are complex or
/// close stay together as a pair, so no residue divides by their gap. Coefficients come in rising powers of s.
/// </summary>
internal sealed class PartialFractions
{
    /// <summary>Real poles nearer than this share of their mean form a pair. Apart, they lose one digit at most.</summary>
    private const double PairWithin = 0.1;

    /// <summary>How closely the factors must multiply back to each coefficient.</summary>
    private const double Faithful = 1e-8;

    /// <summary>Modes may cancel one another by this factor, which still leaves nine digits.</summary>
    private const double MostCancellation = 3e6;

    /// <summary>
    /// Where three poles meet, their modes cancel without bound. Taking this share off the constant coefficient parts
    /// them by its cube root, and moves the response by no more than the share itself, toward safety.
    /// </summary>
    private static readonly double[] Nudges = [0, 1e-8, 1e-7];

    private readonly double[] denominator;
    private readonly Pole[] poles;

    private PartialFractions(double[] denominator)
    {
        this.denominator = denominator;
        poles = denominator switch
        {
            [_] => [],
            [var constant, var linear] => [Pole.Single(constant / linear)],
            [var constant, var linear, var square] => OfQuadratic(constant / square, linear / square / 2),
            _ => Group(FindRoots.Polynomial(denominator)),
        };
        if (denominator.Length > 3)
        {
            Polish();
        }
    }

    /// <summary>The step response of each numerator over one denominator, or null where that is not stable.</summary>
    public static Curve[]? StepResponses(double[][] numerators, double[] denominator)
    {
        foreach (var nudge in Nudges)
        {
            var fractions = new PartialFractions(nudge == 0 ? denominator : [denominator[0] * (1 - nudge), .. denominator[1..]]);
            if (denominator.Length > 3 && !(fractions.Misfit() <= Faithful))
            {
                continue;
            }

            if (Array.Exists(fractions.poles, static pole => pole.Rate <= 0))
            {
                return null;
            }

            var curves = Array.ConvertAll(numerators, fractions.StepResponse);
            if (Array.TrueForAll(curves, IsAccurate))
            {
                return curves;
            }
        }

        throw new NumericalLimitException(
            "The grid's time constants are too far apart for its response to be computed. Its denominator has the coefficients " +
            string.Join(", ", denominator.Select(static value => value.ToString("G3", CultureInfo.InvariantCulture))) + ".");
    }

    public static double[] Product(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var product = new double[first.Length + second.Length - 1];
        for (var i = 0; i < first.Length; i++)
        {
            for (var j = 0; j < second.Length; j++)
            {
                product[i + j] += first[i] * second[j];
            }
        }

        return product;
    }

    private static bool IsAccurate(Curve curve) =>
        double.IsFinite(curve.Size) && curve.Envelope(0) <= MostCancellation * curve.Size;

    private Curve StepResponse(double[] numerator)
    {
        var modes = new Mode[poles.Length];
        for (var index = 0; index < poles.Length; index++)
        {
            var pole = poles[index];
            var residue = Remainder.Of(numerator, pole).Over(Others(index).Times(Remainder.Of([0, 1], pole)));
            modes[index] = pole.IsPair ? new(pole, residue.Linear, residue.Constant) : new(pole, residue.Constant, 0);
        }

        return new Curve(numerator[0] / denominator[0], 0, modes);
    }

    private static Pole[] OfQuadratic(double product, double mean)
    {
        var split = (mean * mean) - product;
        if (split < PairWithin * PairWithin * mean * mean)
        {
            return [Pole.Pair(mean, split)];
        }

        var fast = mean + Math.Sqrt(split);
        return [Pole.Single(product / fast), Pole.Single(fast)];
    }

    private static Pole[] Group(System.Numerics.Complex[] roots)
    {
        var grouped = roots.Where(root => root.Imaginary > 0)
            .Select(root => Pole.Pair(-root.Real, -root.Imaginary * root.Imaginary)).ToList();
        var decays = roots.Where(root => root.Imaginary == 0).Select(root => -root.Real).Order().ToList();
        while (decays.Count > 1)
        {
            var closest = Enumerable.Range(0, decays.Count - 1).MaxBy(index => decays[index] / decays[index + 1]);
            var (mean, half) = ((decays[closest + 1] + decays[closest]) / 2, (decays[closest + 1] - decays[closest]) / 2);
            if (half >= PairWithin * mean)
            {
                break;
            }

            grouped.Add(Pole.Pair(mean, half * half));
            decays.RemoveRange(closest, 2);
        }

        return [.. grouped, .. decays.Select(Pole.Single)];
    }

    /// <summary>Weierstrass's iteration on the factors: eigenvalues alone lose the slow poles of a stiff grid.</summary>
    private void Polish()
    {
        for (var round = 0; round < 8 && Misfit() > 1e-14; round++)
        {
            for (var index = 0; index < poles.Length; index++)
            {
                var pole = poles[index];
                var (constant, linear, _) = Remainder.Of(denominator, pole).Over(Others(index));
                poles[index] = pole.IsPair
                    ? Pole.Pair(pole.Decay + (linear / 2), pole.Split - constant + (linear * linear / 4))
                    : Pole.Single(pole.Decay + constant);
            }
        }
    }

    private double Misfit()
    {
        double[] product = [denominator[^1]];
        foreach (var pole in poles)
        {
            product = Product(
                product, pole.IsPair ? [(pole.Decay * pole.Decay) - pole.Split, 2 * pole.Decay, 1] : [pole.Decay, 1]);
        }

        return product.Zip(denominator, static (found, given) => Math.Abs((found / given) - 1)).Aggregate(Math.Max);
    }

    /// <summary>The denominator without one factor, at that factor's roots.</summary>
    private Remainder Others(int index)
    {
        var own = poles[index];
        var product = new Remainder(denominator[^1], 0, own.Split);
        for (var other = 0; other < poles.Length; other++)
        {
            if (other != index)
            {
                var gap = poles[other].Decay - own.Decay;
                product = product.Times(poles[other].IsPair
                    ? new(own.Split + (gap * gap) - poles[other].Split, 2 * gap, own.Split)
                    : new(gap, 1, own.Split));
            }
        }

        return product;
    }

    /// <summary>A polynomial modulo a pole's factor: constant + linear × u, where u = s + decay and u² = split.</summary>
    private readonly record struct Remainder(double Constant, double Linear, double Split)
    {
        public static Remainder Of(ReadOnlySpan<double> polynomial, Pole pole)
        {
            var (s, value) = (new Remainder(-pole.Decay, 1, pole.Split), new Remainder(0, 0, pole.Split));
            for (var power = polynomial.Length - 1; power >= 0; power--)
            {
                value = value.Times(s);
                value = value with { Constant = value.Constant + polynomial[power] };
            }

            return value;
        }

        public Remainder Times(Remainder other) => new(
            (Constant * other.Constant) + (Split * Linear * other.Linear),
            (Constant * other.Linear) + (Linear * other.Constant),
            Split);

        public Remainder Over(Remainder other)
        {
            var norm = (other.Constant * other.Constant) - (Split * other.Linear * other.Linear);
            return Times(new(other.Constant / norm, -other.Linear / norm, Split));
        }
    }
}
