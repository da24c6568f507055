package org.qosbind.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** No compiler sees the relocated code, so this checks its references, on every path. */
class OperatonLinkageIT {
  private final Set<String> used = new TreeSet<>();

  @Test
  void noFileNamesAPackageOfCamunda() throws IOException {
    Archive jar = Archive.read(Archive.OPERATON);

    assertThat(jar.files().keySet())
        .noneMatch(name -> (name + jar.text(name)).matches("(?s).*org[./]camunda[./].*"));
  }

  @Test
  void operatonHasEveryMemberThatThePluginUses() throws Exception {
    Archive jar = Archive.read(Archive.OPERATON);
    for (String name : jar.classFiles()) {
      new ClassReader(jar.files().get(name)).accept(new Uses(), ClassReader.SKIP_DEBUG);
    }

    assertThat(used).hasSizeGreaterThan(100);
    for (String use : used) {
      String[] parts = use.split(" ", 2);
      Class<?> owner =
          Class.forName(parts[0].replace('/', '.'), false, getClass().getClassLoader());
      assertThat(members(owner)).as(parts[0]).contains(parts[1]);
    }
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.of(
            Arrays.stream(type.getDeclaredFields())
                .map(field -> field.getName() + Type.getDescriptor(field.getType())),
            Arrays.stream(type.getDeclaredMethods())
                .map(method -> method.getName() + Type.getMethodDescriptor(method)),
            Arrays.stream(type.getDeclaredConstructors())
                .map(constructor -> "<init>" + Type.getConstructorDescriptor(constructor)),
            Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .flatMap(OperatonLinkageIT::members)
                .filter(inherited -> !inherited.startsWith("<init>")))
        .flatMap(members -> members);
  }

  private void note(String owner, String name, String descriptor) {
    if (owner.startsWith("org/operaton/")) {
      used.add(owner + " " + name + descriptor);
    }
  }

  private final class Uses extends ClassVisitor {
    Uses() {
      super(Opcodes.ASM9);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String method, String type, String signature, String[] exceptions) {
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
          note(owner, name, descriptor);
        }

        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean onInterface) {
          note(owner, name, descriptor);
        }

        @Override
        public void visitInvokeDynamicInsn(
            String name, String descriptor, Handle bootstrap, Object... arguments) {
          for (Object argument : arguments) {
            if (argument instanceof Handle target) {
              note(target.getOwner(), target.getName(), target.getDesc());
            }
          }
        }
      };
    }
  }
}
