package dev.tandem.server.plugins;

import static com.google.common.io.RecursiveDeleteOption.ALLOW_INSECURE;
import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A plug-in's jars in a temporary folder. Classes are read lazily for as long as a plug-in runs, so
 * it must never run from files that an operator may overwrite.
 */
record PrivateCopy(Path folder, List<Path> jars, HashCode digest) {
  private static final System.Logger LOG = System.getLogger(PrivateCopy.class.getName());

  static PrivateCopy of(List<Path> originals) throws IOException {
    Path folder = Files.createTempDirectory("tandem-plugin-");
    try {
      List<Path> jars = new ArrayList<>();
      Hasher digest = Hashing.sha256().newHasher();
      for (Path original : originals) {
        // A plain jar's module is named after its file, so the name is kept.
        String name = MoreFiles.getNameWithoutExtension(original) + ".jar";
        Path jar = Files.copy(original, folder.resolve(name));
        jars.add(jar);
        digest.putString(name, UTF_8);
        digest.putBytes(MoreFiles.asByteSource(jar).hash(Hashing.sha256()).asBytes());
      }
      return new PrivateCopy(folder, List.copyOf(jars), digest.hash());
    } catch (IOException e) {
      delete(folder);
      throw e;
    }
  }

  void delete() {
    delete(folder);
  }

  private static void delete(Path folder) {
    try {
      MoreFiles.deleteRecursively(folder, ALLOW_INSECURE);
    } catch (IOException e) {
      // Windows keeps a jar that is open. It is only a temporary file.
      LOG.log(DEBUG, "Could not delete " + folder, e);
    }
  }
}
