using System.Runtime.Intrinsics;

namespace MarkovPolytope.Tests.Compression;

public class IntrinsicsSwitchTests
{
    [Fact]
    public void The_run_without_intrinsics_has_none_and_the_others_have_them() =>
        Assert.Equal(
            Environment.GetEnvironmentVariable("DOTNET_EnableHWIntrinsic") != "0",
            Vector128.IsHardwareAccelerated
        );
}
