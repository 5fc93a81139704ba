<script lang="ts">
  const { name, text, onclick }: { name: string; text: string; onclick: () => void } = $props();
</script>

<button {onclick}><strong>{name}</strong><span class="muted">{text}</span></button>

<style>
  button {
    justify-content: start;
    height: 38px;
    margin-bottom: -4px;
    border-color: var(--line);
    font-weight: 400;
  }
  strong {
    width: 56px;
    font-weight: 600;
    text-align: left;
  }
</style>
