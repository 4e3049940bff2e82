package grin.portable;

import grin.computer.ComputerBuilder;
import grin.disk.FolderDisk;
import grin.kit.GitHubControl;
import grin.kit.Specs;
import grin.kit.User;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Runs {@code lua-api/spec}: {@code shared} against both engines, and {@code portable} against that one. */
class ApiSpecTest {
    @AutoClose
    private final User user = new User();

    private final GitHubControl control = new GitHubControl(user.github).afterLimit(this::forgetLists);

    private void forgetLists() {
        Path lists = user.home.resolve("cache/lists");
        if (Files.exists(lists)) {
            User.delete(lists);
        }
    }

    private ComputerBuilder withSpecs(ComputerBuilder computer) {
        return computer.mount("spec", new FolderDisk(Path.of("lua-api/spec"))).setting("spec.control", control.url());
    }

    @TestFactory
    Stream<DynamicNode> theJavaCore() {
        return Specs.tests(() -> withSpecs(Engines.java(user, Engines.diskWithGrin())), "spec/shared");
    }

    @TestFactory
    Stream<DynamicNode> thePortableEngine() {
        return Specs.tests(() -> withSpecs(Engines.stock(user, Engines.diskWithGrin())), "spec");
    }
}
