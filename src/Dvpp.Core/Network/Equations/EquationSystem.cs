namespace Dvpp.Core.Network.Equations;

/// <summary>A branch or device. It reads its own variables, and adds to the equations of the same numbers.</summary>
internal abstract class Element
{
    public abstract IEnumerable<int> Variables { get; }

    public abstract void AddTo(double[] rates, double[] values);
}

/// <summary>
/// Differential and algebraic equations, one for each variable: a state's rate of change, or a balance that must be 0.
/// Variables are in radians, Hz or per unit, so that one tolerance suits all.
/// </summary>
internal sealed class EquationSystem
{
    /// <summary>Central differences at this distance are right to about ten digits.</summary>
    private const double Nudge = 1e-6;

    private readonly List<double> start = [];
    private readonly List<bool> isState = [];
    private readonly List<int> angles = [];
    private readonly List<Element> elements = [];

    public int Size => start.Count;

    public IReadOnlyList<bool> IsState => isState;

    public double[] Start() => [.. start];

    public int AddState(double value, bool isAngle = false) => AddVariable(value, state: true, isAngle);

    public int AddAlgebraic(double value, bool isAngle = false) => AddVariable(value, state: false, isAngle);

    public T Add<T>(T element)
        where T : Element
    {
        elements.Add(element);
        return element;
    }

    /// <summary>Turns every angle alike, which changes no equation.</summary>
    public void Rotate(double[] values, double radians)
    {
        foreach (var angle in angles)
        {
            values[angle] += radians;
        }
    }

    public void Evaluate(double[] values, double[] rates)
    {
        Array.Clear(rates);
        foreach (var element in elements)
        {
            element.AddTo(rates, values);
        }
    }

    /// <summary>Each element is differenced on its own few variables, so the cost is linear in the network's size.</summary>
    public List<Entry> Jacobian(double[] values)
    {
        List<Entry> entries = [];
        double[] above = new double[Size], below = new double[Size];
        foreach (var element in elements)
        {
            var variables = element.Variables.Where(variable => variable >= 0).ToArray();
            foreach (var column in variables)
            {
                var value = values[column];
                values[column] = value + Nudge;
                element.AddTo(above, values);
                values[column] = value - Nudge;
                element.AddTo(below, values);
                values[column] = value;
                foreach (var row in variables)
                {
                    entries.Add(new(row, column, (above[row] - below[row]) / (2 * Nudge)));
                    above[row] = below[row] = 0;
                }
            }
        }

        return entries;
    }

    private int AddVariable(double value, bool state, bool isAngle)
    {
        if (isAngle)
        {
            angles.Add(Size);
        }

        start.Add(value);
        isState.Add(state);
        return Size - 1;
    }
}
