<script lang="ts">
  interface Props {
    label: string;
    value: unknown;
    placeholder?: string;
    /** Called when the field is left, or on Enter. */
    onchange: (text: string) => void;
  }
  const { label, value, placeholder, onchange }: Props = $props();
</script>

<label>
  <span>{label}</span>
  <input
    type="text"
    spellcheck="false"
    autocomplete="off"
    {placeholder}
    value={String(value ?? "")}
    onchange={(event) => onchange(event.currentTarget.value)}
  />
</label>
