using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>A total in which each end component is one state, with the exits of all its members. No policy of it can stall there.</summary>
internal sealed class Quotient
{
    private readonly StateRows given;
    private readonly EndComponents components;
    private readonly int[] rowOf;

    /// <param name="form">A total, in whose components a policy moves for free.</param>
    /// <param name="components">Its end components.</param>
    /// <param name="staying">What it costs to stay in each part for ever, or NaN where that is not allowed.</param>
    public Quotient(StandardForm form, EndComponents components, double[]? staying = null)
    {
        (given, this.components) = (form.Rows, components);
        var (parts, rows) = (components.Parts, new List<int>());
        var firstRows = new int[parts.Count + 1];
        for (int part = 0; part < parts.Count; firstRows[++part] = rows.Count)
        {
            if (staying is not null && !double.IsNaN(staying[part]))
            {
                rows.Add(~part);
            }

            foreach (int state in parts.Members(part))
            {
                for (int row = given.FirstRows[state]; row < given.FirstRows[state + 1]; row++)
                {
                    if (components.IsExit[row])
                    {
                        rows.Add(row);
                    }
                }
            }
        }

        rowOf = [.. rows];
        Form = form.Derive(firstRows, rowOf, parts.PartOf, staying ?? []);
    }

    public StandardForm Form { get; }

    public int StateOf(int givenState) => components.Parts.PartOf[givenState];

    /// <summary>Gives each component that is left its chosen exit, and its other states a way there. The rest keep their rows.</summary>
    public void Expand(int[] choice, int[] givenChoice)
    {
        var (inflows, isExit) = (new Inflows(given), new bool[given.TypeCount]);
        foreach (int row in choice.Select(row => rowOf[row]).Where(row => row >= 0))
        {
            (givenChoice[inflows.TypeOf[row]], isExit[inflows.TypeOf[row]]) = (row, true);
        }

        inflows.RouteTo(isExit, givenChoice, components.IsExit);
    }
}
