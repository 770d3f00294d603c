Describe 'The public surface' {
    BeforeAll {
        $Recorded = Get-Content "$PSScriptRoot/Surface.txt"
        $Current = & "$PSScriptRoot/Get-Surface.ps1"
    }

    It 'keeps every cmdlet, parameter and error id that scripts may use' {
        $Recorded | Where-Object { $_ -cnotin $Current } | Should -BeNullOrEmpty -Because 'removing or changing a line of Surface.txt breaks scripts'
    }

    It 'has nothing unrecorded' {
        $Current | Where-Object { $_ -cnotin $Recorded } | Should -BeNullOrEmpty -Because 'an addition is kept for good, so it goes into Surface.txt on purpose'
    }
}
