;;; yangls.el --- The yangls YANG server for Eglot and lsp-mode  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Load this file, visit a YANG module, and type M-x eglot or M-x lsp.
;; Your own `yang-mode' is used if you have one, else `yangls-mode'.
;;
;; For XML and JSON instance data, see yangls-data.el.
;;
;; Eglot cannot create or rename files, as the file-name fix and "Release as"
;; need to.  This package does that for it, for this server alone.

;;; Code:

(require 'cl-lib)
(require 'eglot)
(require 'seq)

(defgroup yangls nil
  "The yangls language server for YANG."
  :group 'languages)

(defcustom yangls-program "yangls"
  "The server's binary: a name in the variable `exec-path', or a file name."
  :type 'string)

(defcustom yangls-indent-offset 2
  "Columns of indentation for each block in `yangls-mode'."
  :type 'natnum
  :safe #'natnump)

(defconst yangls--modes '(yang-mode yangls-mode))

(defvar-local yangls--in-data nil
  "Non-nil once this XML or JSON has looked like instance data.")

(defun yangls--command ()
  "Return the command that starts the server."
  (list yangls-program "serve"))

;;;; The major mode

(defvar yangls-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124" table)
    (modify-syntax-entry ?* ". 23b" table)
    (modify-syntax-entry ?\n ">" table)
    (modify-syntax-entry ?' "\"" table)
    (dolist (char '(?- ?_ ?.)) (modify-syntax-entry char "_" table))
    (dolist (char '(?+ ?| ?\( ?\) ?\[ ?\])) (modify-syntax-entry char "." table))
    table))

(defconst yangls--syntax-propertize
  ;; A backslash escapes nothing in a single-quoted string (RFC 7950 section 6.1.3).
  (syntax-propertize-rules
   ("\\\\" (0 (when (eq (nth 3 (save-excursion (syntax-ppss (match-beginning 0)))) ?')
                (string-to-syntax "."))))))

(defconst yangls--font-lock-keywords
  (rx-let ((name (seq (any alpha "_") (* (any alnum "_.-"))))
           (start (seq (or line-start (any ";{}")) (* blank)))
           (argument-of (&rest keywords)
             (seq start (or keywords) (+ blank) (group name (? ":" name)))))
    `((,(rx start (group name ":" name)) 1 font-lock-preprocessor-face)
      (,(rx start (group name)) 1 font-lock-keyword-face)
      (,(rx (argument-of "typedef" "type" "grouping" "uses")) 1 font-lock-type-face)
      (,(rx (argument-of "module" "submodule" "rpc" "action" "notification" "extension"))
       1 font-lock-function-name-face)
      (,(rx (argument-of "container" "list" "leaf" "leaf-list" "choice" "case" "anydata" "anyxml"))
       1 font-lock-variable-name-face)
      (,(rx (argument-of "identity" "base" "feature" "if-feature" "enum" "bit" "status" "config"))
       1 font-lock-constant-face))))

(defun yangls--indentation ()
  "Return the column for the current line, or nil inside a string or comment."
  (save-excursion
    (back-to-indentation)
    (let ((state (syntax-ppss))
          (closes (eq (char-after) ?}))
          (opens (eq (char-after) ?{)))
      (unless (nth 8 state)
        (forward-comment (- (point)))
        (let ((continues (not (or opens (memq (char-before) '(nil ?\; ?{ ?}))))))
          (* yangls-indent-offset
             (max 0 (+ (car state) (cond (closes -1) (continues 1) (t 0))))))))))

(defun yangls-indent-line ()
  "Indent the current line of YANG."
  (let ((column (yangls--indentation)))
    (cond ((not column) 'noindent)
          ((<= (current-column) (current-indentation)) (indent-line-to column))
          (t (save-excursion (indent-line-to column))))))

;;;###autoload
(define-derived-mode yangls-mode prog-mode "YANG"
  "A small major mode for YANG modules."
  (setq-local comment-start "// "
              comment-start-skip "\\(?://+\\|/\\*+\\)\\s-*"
              font-lock-defaults '(yangls--font-lock-keywords)
              syntax-propertize-function yangls--syntax-propertize
              indent-line-function #'yangls-indent-line
              indent-tabs-mode nil
              tab-width yangls-indent-offset
              electric-indent-chars (cons ?} electric-indent-chars)))

;; Last in the list, so that the entry of any `yang-mode' wins.
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.yang\\'" . yangls-mode) t)

;;;; Eglot

(defclass yangls-eglot-server (eglot-lsp-server) ()
  :documentation "A connection to yangls.")

(add-to-list 'eglot-server-programs
             (cons yangls--modes
                   (lambda (&rest _) (cons 'yangls-eglot-server (yangls--command)))))

(cl-defmethod eglot-client-capabilities ((_server yangls-eglot-server))
  "Ask for the edits that create and rename files."
  (plist-put (copy-sequence (cl-call-next-method))
             :experimental '(:yanglsFileOperations t)))

(defun yangls--file (uri)
  "Return the file name for URI."
  ;; The function has had two names.
  (funcall (seq-find #'fboundp '(eglot-uri-to-path eglot--uri-to-path)) uri))

(defun yangls--uri (file)
  "Return the URI for FILE."
  (funcall (seq-find #'fboundp '(eglot-path-to-uri eglot--path-to-uri)) file))

(defun yangls--new-uri (change)
  "Return the URI of the file that CHANGE makes, or nil for a text edit."
  (pcase (plist-get change :kind)
    ('nil nil)
    ("create" (plist-get change :uri))
    ("rename" (plist-get change :newUri))
    (kind (user-error "Cannot apply a change of kind %s" kind))))

(defun yangls--check-vacant (file)
  "Signal an error if FILE exists, on disk or as a buffer."
  (when (or (file-exists-p file) (file-symlink-p file) (find-buffer-visiting file))
    (user-error "Nothing was changed: %s exists already" file)))

(defun yangls--rename-file (old new)
  "Rename the file OLD to NEW.  Its buffer follows, with any unsaved text."
  (let ((buffer (find-buffer-visiting old)))
    (when (or (file-exists-p old) (not buffer))
      (rename-file old new))
    (when buffer
      (with-current-buffer buffer
        (when (eglot-managed-p)
          (eglot--signal-textDocument/didClose)
          (let ((eglot-autoshutdown nil))
            (eglot--managed-mode -1)))
        (let ((change-major-mode-with-file-name nil))
          (set-visited-file-name new t t))
        (eglot--maybe-activate-editing-mode)))))

(defun yangls--apply-change (server change)
  "Apply CHANGE, one of the `documentChanges' in an edit from SERVER."
  (cl-destructuring-bind (&key kind uri oldUri newUri textDocument edits &allow-other-keys) change
    (cl-flet ((announce (&rest events)
                (jsonrpc-notify server :workspace/didChangeWatchedFiles
                                (list :changes (vconcat events)))))
      (let ((created 1) (deleted 3))
        (pcase kind
          ("create"
           (make-empty-file (yangls--file uri))
           (announce (list :uri uri :type created)))
          ("rename"
           (yangls--rename-file (yangls--file oldUri) (yangls--file newUri))
           (announce (list :uri oldUri :type deleted) (list :uri newUri :type created)))
          (_
           (with-current-buffer (find-file-noselect (yangls--file (plist-get textDocument :uri)))
             (eglot--apply-text-edits edits (plist-get textDocument :version)))))))))

(defun yangls--apply-workspace-edit (original &rest arguments)
  "Apply the edit in ARGUMENTS if it has file operations, else call ORIGINAL."
  ;; The edit's place among the arguments differs between Eglot's versions.
  (let* ((changes (seq-some (lambda (argument)
                              (and (consp argument) (plist-get argument :documentChanges)))
                            arguments))
         (server (eglot-current-server))
         (new-uris (and (cl-typep server 'yangls-eglot-server)
                        (delq nil (mapcar #'yangls--new-uri changes)))))
    (if (not new-uris)
        (apply original arguments)
      (dolist (uri new-uris)
        (yangls--check-vacant (yangls--file uri)))
      (seq-doseq (change changes)
        (yangls--apply-change server change)))))

(advice-add 'eglot--apply-workspace-edit :around #'yangls--apply-workspace-edit)

;;;; lsp-mode, which renames files by itself

(defvar lsp-language-id-configuration)
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode" t t)

(defun yangls--join-prefixed-names ()
  "Make `prefix:name' one symbol in a YANG buffer.
With Emacs's own completion, lsp-mode replaces just the symbol at point."
  (when (apply #'derived-mode-p yangls--modes)
    (set-syntax-table (make-syntax-table (syntax-table)))
    (modify-syntax-entry ?: "_")))

(defun yangls--finish-sole-completion (completion)
  "Make the sole candidate of lsp-mode's COMPLETION count as complete.
Else Emacs's own completion inserts its name, but never adds its import."
  (pcase completion
    ((and `(,start ,end ,table . ,properties) (guard (or yangls--in-data (apply #'derived-mode-p yangls--modes))))
     `(,start ,end
              ,(lambda (text predicate action)
                 (if (eq action 'lambda)
                     (equal (all-completions text table predicate) (list text))
                   (complete-with-action action table text predicate)))
              . ,properties))
    (_ completion)))

(with-eval-after-load 'lsp-mode
  (advice-add 'lsp-completion-at-point :filter-return #'yangls--finish-sole-completion)
  (add-hook 'lsp-completion-mode-hook #'yangls--join-prefixed-names)
  (dolist (mode yangls--modes)
    (add-to-list 'lsp-language-id-configuration (cons mode "yang")))
  (lsp-register-client
   (make-lsp-client :server-id 'yangls
                    :new-connection (lsp-stdio-connection #'yangls--command)
                    :major-modes yangls--modes
                    :priority 1)))

(provide 'yangls)
;;; yangls.el ends here
