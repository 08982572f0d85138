/** The contract's messages as people write them: a desk in YAML, and its values on one line. */
package dev.tandem.contract.text;
