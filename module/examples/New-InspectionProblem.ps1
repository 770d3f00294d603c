<#
.SYNOPSIS
Makes a problem with too many states to list: which of 60 inspections to run each week.

.DESCRIPTION
A plant is sound (type 0) or faulty (type 1). A state is any subset of the inspections, so each type has 2^60 states.
Inspection i costs i/200. In a sound plant it lowers the chance of a fault by 1/200, and in a faulty one it raises
the chance of a cure by 1/100. A faulty week costs 20 more.

Each inspection changes a state's height, cost + Σ q[j]·x[j], by an amount of its own. So the lowest state
takes just those that lower it, and the oracle need not look at any other.

.EXAMPLE
./New-InspectionProblem.ps1 | Find-MinCostChain
#>
New-MarkovProblem -TypeCount 2 -Bound 200 -Oracle {
    param([double[]] $X, [int] $Type)

    $baseCost, $baseFault, $effect = $Type -eq 0 ? (0d, 0.4d, 0.005d) : (20d, 0.9d, 0.01d)
    $chosen = @(1..60 | Where-Object { $_ / 200 -lt $effect * ($X[1] - $X[0]) })
    $fault = $baseFault - $effect * $chosen.Count
    @{
        name        = "$($chosen.Count) inspections"
        cost        = $baseCost + [decimal]($chosen | Measure-Object -Sum).Sum / 200
        transitions = (1 - $fault), $fault
    }
}
