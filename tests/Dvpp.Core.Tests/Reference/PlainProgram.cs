using Dvpp.Core.Allocation;
using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Google.OrTools.LinearSolver;

namespace Dvpp.Core.Tests.Reference;

/// <summary>The allocation as one plain LP on an integrated trace: a row for each resource and time step.</summary>
internal static class PlainProgram
{
    /// <summary>The least cost for steps at fixed times, or null where there is no allocation.</summary>
    public static double? Cost(Study study, Setting setting, double untilS)
    {
        var response = new IntegratedResponse(study.Grid, setting, study.ResponseLagS);
        var steps = study.Disturbances.Select(
            one => (First: (int)(one.WindowS.Min / IntegratedResponse.SpacingS), Power: one.Power.Min)).ToArray();
        var instants = Enumerable.Range(0, (int)(untilS / IntegratedResponse.SpacingS))
            .Select(index => (Index: index, IsBefore: false))
            .Concat(steps.Select(step => (Index: step.First, IsBefore: true)));
        var rows = instants.Select(instant => steps.Where(step => !instant.IsBefore || step.First < instant.Index).Aggregate(
            (Inertia: 0.0, Damping: -study.Grid.InitialDeviationHz),
            (row, step) => response.Sample(instant.Index - step.First) is var unit
                ? (row.Inertia + (step.Power * unit.InertiaPower), row.Damping + (step.Power * unit.DampingPower))
                : row)).ToArray();
        return Cost(study.Resources, setting, rows);
    }

    /// <param name="rows">The injection per unit of inertia and of damping, at each instant that counts.</param>
    public static double? Cost(
        IReadOnlyList<Resource> fleet, Setting setting, IReadOnlyList<(double Inertia, double Damping)> rows)
    {
        using var solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_dual_simplex:true");
        var (inertiaTotal, dampingTotal) =
            (solver.MakeConstraint(setting.Inertia, setting.Inertia), solver.MakeConstraint(setting.Damping, setting.Damping));
        var cost = solver.Objective();
        foreach (var resource in fleet)
        {
            var inertia = Variable(resource.Inertia.Min, resource.Inertia.Max, resource.InertiaCost);
            var damping = Variable(resource.Damping.Min, resource.Damping.Max, resource.DampingCost);
            inertiaTotal.SetCoefficient(inertia, 1);
            dampingTotal.SetCoefficient(damping, 1);
            foreach (var (sign, headroom,
                price) in new[] { (1, resource.HeadroomUp, resource.ReserveUpCost), (-1, resource.HeadroomDown, resource.ReserveDownCost) })
            {
                var reserve = Variable(0, headroom, price);
                foreach (var row in rows.Where(row => sign * row.Inertia > 0 || sign * row.Damping > 0))
                {
                    var within = solver.MakeConstraint(double.NegativeInfinity, 0);
                    within.SetCoefficient(inertia, sign * Math.Round(row.Inertia, 11));
                    within.SetCoefficient(damping, sign * Math.Round(row.Damping, 9));
                    within.SetCoefficient(reserve, -1);
                }
            }
        }

        var status = solver.Solve();
        Assert.Contains(status, new[] { Solver.ResultStatus.OPTIMAL, Solver.ResultStatus.INFEASIBLE });
        return status == Solver.ResultStatus.OPTIMAL ? cost.Value() : null;

        Variable Variable(double least, double most, double price)
        {
            var variable = solver.MakeNumVar(least, most, string.Empty);
            cost.SetCoefficient(variable, price);
            return variable;
        }
    }
}
